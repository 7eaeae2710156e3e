using System.Text.Json;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Testing;
using PromptGen.Schemas;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Running;

namespace PromptGen.Testing.Checking;

/// <summary>Holds the model's calls of tools to those that a case lists, in any order.</summary>
internal static class CallChecks
{
    private static readonly Schema Any = Schema.Parse(JsonElement.Parse("{}"));

    /// <summary>Null if each listed call was made, and no other.</summary>
    public static Finding? Run(ExpectedCalls expected, IReadOnlyList<ToolCall> made) =>
        expected.Each.Count == made.Count && CanPair(expected.Each, made)
            ? null
            : Finding.Failure(expected.Span, "the model's calls of tools differ.") with
            {
                Expected = Listed(
                    expected.Each.Select(call => call.Key + (call.Value.IsNull ? "{}" : call.Value.ToString()))
                ),
                Actual = Listed(made.Select(call => call.ToString())),
            };

    private static string Listed(IEnumerable<string> calls) => string.Join(", ", calls.DefaultIfEmpty("no call"));

    // A call with free arguments fits several, so an earlier pair may have to give way.
    private static bool CanPair(IReadOnlyList<DataEntry> expected, IReadOnlyList<ToolCall> made)
    {
        var partners = new Dictionary<int, DataEntry>();
        bool Place(DataEntry wanted, HashSet<int> tried)
        {
            foreach (
                var index in Enumerable
                    .Range(0, made.Count)
                    .Where(index => !tried.Contains(index) && Fits(wanted, made[index]))
            )
            {
                tried.Add(index);
                var isFree = !partners.TryGetValue(index, out var other) || Place(other, tried);
                if (!isFree)
                    continue;

                partners[index] = wanted;
                return true;
            }

            return false;
        }

        return expected.All(wanted => Place(wanted, []));
    }

    private static bool Fits(DataEntry wanted, ToolCall call) =>
        wanted.Key == call.Name
        && wanted.Value.Entries.All(argument =>
            Checks.AreEqual(
                new Subject(argument.Key, call.Arguments, Any).At(new PathStep(argument.Key, 0))!,
                argument.Value
            )
        );
}
