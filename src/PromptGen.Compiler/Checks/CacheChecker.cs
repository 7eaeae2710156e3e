using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Flows;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns of a per-call value that stands ahead of most of the stable text, since a provider caches only a prefix.</summary>
internal sealed class CacheChecker(Stability stability)
{
    /// <summary>What a stable input of unknown length is taken to weigh, in characters.</summary>
    private const int WeightOfInput = 1000;

    public static IEnumerable<Problem> Check(CompiledPrompt prompt)
    {
        if (prompt.Path.Role != FileRole.Prompt || !prompt.SettingsInEachEnvironment.Any(SettingsReader.AsksForCache))
            return [];

        var parts = new CacheChecker(new Stability(prompt, new FlowAnalysis(prompt))).PartsOf(prompt.Body);
        return ChoicesInSchema(prompt, parts).Concat(EarlyValuesIn(parts));
    }

    // Providers put the schema ahead of the messages.
    private static IEnumerable<Problem> ChoicesInSchema(CompiledPrompt prompt, List<Part> parts) =>
        from rule in prompt.ReplyRules
        join input in prompt.Inputs on rule.Sent?.Input equals input.Name
        where !Stability.IsStable(input, prompt)
        select Warning(
            new Part(rule.Span, rule.Sent!.ToString(), 0, []),
            [.. parts.TakeWhile(part => part.Cause is null)],
            "It is sent in the reply's schema, so add 'in_schema: false'"
        );

    private static IEnumerable<Problem> EarlyValuesIn(List<Part> parts)
    {
        var (total, before) = (parts.Sum(part => part.Weight), 0L);
        var early = new List<int>();
        var end = 0;
        for (; end < parts.Count && (parts[end].Cause is null || 2 * before < total); end++)
        {
            before += parts[end].Weight;
            if (parts[end].Cause is not null)
                early.Add(end);
        }

        return early
            .GroupBy(index => parts[index].Cause)
            .Select(same => same.First())
            .Select(index => Warning(parts[index], parts.GetRange(index, end - index), "Move it behind that text"));
    }

    private static Problem Warning(Part value, List<Part> lost, string advice)
    {
        var inputs = lost.SelectMany(part => part.Inputs).Distinct().Select(name => $" and the input '{name}'");
        return new Problem(
            Rule.LateStableText,
            value.At,
            $"'{value.Cause}' on line {value.At.ToPlace().Line + 1} may differ in each call, and keeps {lost.Sum(part => part.Characters)} characters of stable text{string.Concat(inputs)} from being cached. {advice} or, if it is an input that seldom changes, give it the rule 'stable: true'."
        );
    }

    private List<Part> PartsOf(IEnumerable<BoundStatement> block) => [.. block.SelectMany(PartsOf)];

    private IEnumerable<Part> PartsOf(BoundStatement statement) =>
        stability.CauseOf(statement) is { } cause
            ? [new Part(statement.Span, cause, 0, [])]
            : statement switch
            {
                BoundText text => [new Part(text.Span, null, text.Text.Length, [])],
                BoundPrint print =>
                [
                    new Part(
                        print.Span,
                        null,
                        ((print.Value as BoundLiteral)?.Value as string)?.Length ?? 0,
                        [.. stability.InputsIn(print)]
                    ),
                ],

                // Of branches that exclude each other, the longest stands for all.
                BoundIf choice => choice
                    .Branches.Select(branch => branch.Body)
                    .Append(choice.Else)
                    .Select(PartsOf)
                    .OrderByDescending(parts => parts.Sum(part => part.Weight))
                    .First(),
                BoundFor or BoundWhile => PartsOf(statement.Statements()),
                _ => [],
            };

    /// <summary>A per-call value, which has a cause, or some stable text.</summary>
    private sealed record Part(Span At, string? Cause, int Characters, List<string> Inputs)
    {
        public long Weight => Characters + ((long)WeightOfInput * Inputs.Count);
    }
}
