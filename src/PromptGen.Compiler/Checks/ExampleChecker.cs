using System.Text.RegularExpressions;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Checks;

/// <summary>Holds what a template shows as the assistant's replies to the reply's type, since a model copies its examples.</summary>
internal static class ExampleChecker
{
    private static readonly Regex Json = new(
        @"\A\s*(?:```(?:json)?\s*(?<json>[\[{].*)```|(?<json>[\[{].*))\s*\z",
        RegexOptions.Singleline
    );

    public static IEnumerable<Problem> Check(CompiledPrompt prompt)
    {
        if (prompt.Path.Role != FileRole.Prompt)
            return [];

        var printed =
            from statement in prompt.Body.Descendants()
            from call in statement
                .Expressions()
                .SelectMany(expression => expression.Descendants(_ => true))
                .OfType<BoundCall>()
            where call.Function == CommonFunctions.OutputJson
            select CheckPrinted(call.Arguments[0].Type, prompt.Output, statement.Span);
        var turns = prompt.Output is { } output
            ? TurnsIn(prompt.Body, isLast: true).SelectMany(turn => CheckTurn(turn, output))
            : [];
        return printed.OfType<Problem>().Concat(turns);
    }

    private static Problem? CheckPrinted(PromptType given, PromptType? output, Span at) =>
        output is null
            ? Problems.WrongType(
                at,
                "'output_json' prints a value as a typed reply, and this prompt has none. Add 'output: schema:', or use 'json'."
            )
        : !given.IsUnchecked
        && !output.IsUnchecked
        && TypeRules.Describe(given) != TypeRules.Describe(output)
        && !(given.IsText && output.IsText)
            ? Problems.WrongType(
                at,
                $"The reply is {TypeRules.Describe(output)}, and this example is {TypeRules.Describe(given)}."
            )
        : null;

    /// <summary>The assistant's turns that are nothing but the template's text. The one that ends a prompt is no example, but the reply's start.</summary>
    private static IEnumerable<List<BoundText>> TurnsIn(IReadOnlyList<BoundStatement> block, bool isLast)
    {
        for (var i = 0; i < block.Count; i++)
        {
            var endsPrompt = isLast && block.Skip(i + 1).All(next => next is BoundText);
            if (
                block[i]
                    is BoundMark { Kind: MarkKind.Role, Arguments: [BoundLiteral { Value: "assistant" or "model" }] }
                && !endsPrompt
            )
            {
                var texts = block.Skip(i + 1).TakeWhile(next => next is BoundText).Cast<BoundText>().ToList();
                if (
                    block.ElementAtOrDefault(i + 1 + texts.Count)
                    is null
                        or BoundMark { Kind: MarkKind.Role or MarkKind.Messages }
                )
                    yield return texts;
            }

            foreach (var turn in TurnsIn([.. block[i].Statements()], endsPrompt))
                yield return turn;
        }
    }

    private static List<Problem> CheckTurn(List<BoundText> texts, PromptType output)
    {
        var problems = new List<Problem>();
        if (Json.Match(string.Concat(texts.Select(text => text.Text))) is not { Success: true } found)
            return problems;

        var whole =
            texts[0].Span.File == texts.Last().Span.File && texts[0].Span.Start <= texts.Last().Span.End
                ? texts[0].Span.File.Between(texts[0].Span.Start, texts.Last().Span.End)
                : texts[0].Span;
        void Report(Span at, string message) => problems.Add(new Problem(Rule.BadExampleTurn, at, message));

        try
        {
            var example = OutputBinder.Unwrap(JsonReader.Read(found.Groups["json"].Value, "example"), output);
            new DataChecker(
                (at, path, fault) =>
                    Report(
                        whole.Find(at.Text),
                        $"This example reply contradicts the output schema at {path}: {fault}."
                    ),
                loose: false
            ).Check(example, output, "$");
        }
        catch (ProblemException fault) when (found.Groups["json"].Value[0] == '{')
        {
            Report(
                whole.Trim(),
                fault.Problem.Message.Replace("This is", "This example reply is").Replace(" here.", ".")
            );
        }
        catch (ProblemException)
        {
            // Prose may open with a bracket.
        }

        return problems;
    }
}
