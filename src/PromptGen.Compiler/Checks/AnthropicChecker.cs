using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Checks;

/// <summary>Finds the schemas and conversations that Anthropic's documentation rules out.</summary>
internal static class AnthropicChecker
{
    public static IEnumerable<Problem> Check(CompiledPrompt prompt) =>
        CheckSchema(prompt).Concat(CheckTurns(prompt.Body));

    private static IEnumerable<Problem> CheckSchema(CompiledPrompt prompt)
    {
        var types = prompt.Output?.Reach().ToList() ?? [];
        if (types.Exists(type => type is MapType))
            yield return ProviderProblems.RefusedByAnthropic(
                prompt.OutputPlace,
                "a dictionary in the reply's schema",
                "Ask for a list of objects, each with a key and a value."
            );
        if (types.OfType<RecordType>().Select(record => record.Shape).Distinct().Any(HoldsItself))
            yield return ProviderProblems.RefusedByAnthropic(
                prompt.OutputPlace,
                "a reply's type that holds itself",
                "Ask for a flat list, in which each item names its parent."
            );
    }

    private static bool HoldsItself(RecordShape shape) =>
        shape.Fields.SelectMany(field => field.Type.Reach()).Any(type => type.OwnShape == shape);

    // Only the roles that every call has are looked at: what a condition or a history adds is not known yet.
    private static IEnumerable<Problem> CheckTurns(IReadOnlyList<BoundStatement> body)
    {
        BoundMark? assistant = null;
        foreach (var statement in body)
        {
            if (statement is BoundMark { Kind: MarkKind.Role, Arguments: [BoundLiteral { Value: var role }] } mark)
            {
                if (assistant is not null && role is "system" or "developer")
                    yield return ProviderProblems.RefusedByAnthropic(
                        mark.Span,
                        $"a {role} message after an assistant turn",
                        "Move it to the start, or make it a user message."
                    );

                assistant = role is "assistant" or "model" ? mark : null;
            }
            else if (
                new[] { statement }
                    .Descendants()
                    .Any(inner => inner is BoundMark { Kind: MarkKind.Role or MarkKind.Messages or MarkKind.Result })
            )
            {
                assistant = null;
            }
        }

        var hasWords = body.SkipWhile(statement => !ReferenceEquals(statement, assistant))
            .Any(statement =>
                statement is BoundPrint || (statement is BoundText text && !string.IsNullOrWhiteSpace(text.Text))
            );
        if (assistant is not null && hasWords)
            yield return ProviderProblems.RefusedByAnthropic(
                assistant.Span,
                "a conversation that ends with an assistant turn",
                "End with a user message; an output schema makes a reply start as JSON."
            );
    }
}
