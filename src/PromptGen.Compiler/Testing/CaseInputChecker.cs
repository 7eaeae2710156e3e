using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Testing;

/// <summary>Holds a case's inputs to the file that it chooses, by the catalogue's rules for JSON.</summary>
internal static class CaseInputChecker
{
    public static void Check(TestCase written, TestedPrompt tested, CompiledPrompt chosen, CaseProblems problems)
    {
        var spread = SpreadOf(chosen);
        var inputs = chosen.Inputs.Where(input => input != spread).ToList();
        var given = written.Input.ToLookup(entry => TestedPrompt.Named(entry.Key, inputs, TestedPrompt.KeyOf));
        var values = new ValueChecker(
            (at, fault) => problems.Add(at, $"This input does not fit '{tested.Id}': {fault}"),
            isReply: false
        );
        var rest = given[null].Where(entry => !IsForOtherBranch(entry.Key, tested, chosen)).ToList();
        var keys = inputs.Select(TestedPrompt.KeyOf).Concat(tested.RouteValues).Distinct().ToList();
        if (spread is null)
            rest.ForEach(entry =>
                problems.AddUnknown(entry.KeySpan, $"'{tested.Id}' has no input '{entry.Key}'.", entry.Key, keys)
            );
        else if (tested.Route is null && written.Data is null)
            values.Check(new DataMap(rest) { Span = written.Span }, TypeOf(spread), path: "");

        var misspelt = rest.ConvertAll(entry => Spelling.Closest(entry.Key, keys));
        foreach (var input in inputs.Where(input => !tested.IsRouteValue(TestedPrompt.KeyOf(input))))
        {
            var key = TestedPrompt.KeyOf(input);
            if (given[input].FirstOrDefault(entry => !entry.Value.IsNull) is { } entry)
                values.Check(entry.Value, TypeOf(input), entry.Key);
            else if (!input.IsOptional && written.Data is null && !misspelt.Contains(key))
                problems.Add(written.Span, $"This case lacks the input '{key}', which '{tested.Id}' requires.");
        }
    }

    /// <summary>The input that holds all others, if its members stand for it.</summary>
    public static PromptInput? SpreadOf(CompiledPrompt prompt) =>
        prompt.Inputs.FirstOrDefault(input =>
            input is { Name: SpecialInput.Whole, Type: RecordType or MapType or AnyType }
            && !prompt.Inputs.Any(other => other != input && MembersOf(input).Contains(TestedPrompt.KeyOf(other)))
        );

    private static IEnumerable<string> MembersOf(PromptInput input) =>
        input is { Name: SpecialInput.Whole, Type: RecordType record }
            ? ReplyPart.FieldsOf(record.Shape).Select(member => member.Name)
            : [];

    private static bool IsForOtherBranch(string key, TestedPrompt tested, CompiledPrompt chosen)
    {
        var names = tested
            .Files.Where(file => file != chosen)
            .SelectMany(file => file.Inputs)
            .SelectMany(input => MembersOf(input).Append(TestedPrompt.KeyOf(input)));
        return tested.IsRouteValue(key) || TestedPrompt.Named(key, names, name => name) is not null;
    }

    // The loader goes by the value where a type is only a guess.
    private static PromptType TypeOf(PromptInput input) =>
        !input.IsInferred && BuiltTypes.OfInput(input) is { Unbuildable: null } built ? built.Type : PromptType.Any;
}
