using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes;

namespace PromptGen.Benchmarks.Scaling;

/// <summary>"Move to prompt file", from the offer to the changed solution, with its trial builds.</summary>
internal static class ExtractionWork
{
    public static Workload[] All =>
        [
            new("extraction of a raw string", 10, "holes", holes =>
                Move(holes, $"$\"\"\"\n{Join(holes, "\n", n => Sentence($"{{{Value(n)}}}"))}\n\"\"\"")
            ),
            new("extraction of a concatenation", 10, "holes", holes =>
                Move(holes, Join(holes, "\n+ ", n => $"\"{Sentence($"\" + {Value(n)} + \"")}\\n\""))
            ),
        ];

    private static string Sentence(string hole) =>
        $"Weigh {hole} against the policy, and say in one line what follows.";

    /// <summary>In turn a parameter, a member of one, and a call.</summary>
    private static string Value(int number) =>
        (number % 3) switch
        {
            0 => $"text{number}",
            1 => $"order{number}.Total",
            _ => $"text{number}.Trim()",
        };

    private static string Join(int count, string separator, Func<int, string> write) =>
        string.Join(separator, Enumerable.Range(0, count).Select(write));

    private static Func<Task> Move(int holes, string text)
    {
        var parameters = Join(holes, ", ", n => n % 3 == 1 ? $"Order order{n}" : $"string text{n}");
        var code = $$"""
            public record Order(decimal Total);
            public class Desk { public string Ask({{parameters}}) => {{text}}; }
            """;
        var caret = new TextSpan(code.IndexOf("Weigh", StringComparison.Ordinal), 0);
        return async () =>
        {
            var offered = new List<CodeAction>();
            await new MoveToPromptFileProvider().ComputeRefactoringsAsync(
                new CodeRefactoringContext(EditorProject.Of(code).Documents.Single(), caret, offered.Add, default)
            );
            var operations = await offered.Single().GetOperationsAsync(default);
            var changed = operations.OfType<ApplyChangesOperation>().Single().ChangedSolution.Projects.Single();
            if (!changed.AdditionalDocuments.Any(file => file.Name.EndsWith(".md", StringComparison.Ordinal)))
                throw new InvalidOperationException("The move was refused.");
        };
    }
}
