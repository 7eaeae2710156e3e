using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>A <c>when</c> with its values, or an <c>else</c> with none.</summary>
internal sealed record LiquidCase(IReadOnlyList<Expression> Values, IReadOnlyList<Node> Body);

/// <summary>Spells <c>case</c> with conditions. In Liquid every value that matches runs its block, and not only the first.</summary>
internal static class LiquidCases
{
    private const int MostCopiedNodes = 10_000;

    public static List<Node> Lower(Span at, Expression subject, List<LiquidCase> cases)
    {
        var whens = cases.TakeWhile(one => one.Values.Count > 0).ToList();
        var values = whens.SelectMany(when => when.Values).ToList();
        if (cases.Count > whens.Count + 1 || whens.Count == 0 || !ExcludeEachOther(values))
            return OneByOne(at, subject, cases);

        var branches = whens.ConvertAll(when => new Branch(
            when.Values.Select(value => LiquidConditions.Equal(value.Span, subject, value))
                .Aggregate((one, other) => BinaryExpression.Of(at, "||", one, other)),
            when.Body
        ));
        return [new IfNode(at, branches, cases.Count > whens.Count ? cases[whens.Count].Body : [])];
    }

    private static bool ExcludeEachOther(List<Expression> values)
    {
        var known = values
            .OfType<LiteralExpression>()
            .Where(literal =>
                literal.Value is null or string or bool or int && LiquidConditions.TestOf(literal) is null
            )
            .Select(literal => literal.Value);
        return values.Count == 1 || known.Distinct().Count() == values.Count;
    }

    // A block may assign the subject's variable, so the subject is kept under a name that no template can spell.
    private static List<Node> OneByOne(Span at, Expression subject, List<LiquidCase> cases)
    {
        if (
            cases.Sum(one => (long)Math.Max(0, one.Values.Count - 1) * one.Body.Descendants().Count()) > MostCopiedNodes
        )
            throw new ProblemException(
                Problems.Limit(at, "This 'case' repeats too much for its values that may be equal. Use 'if'.")
            );

        var nowhere = at with { Length = 0 };
        var kept = new NameExpression(nowhere, $"$case {at.File.Path} {at.Start}");
        var unmatched = new NameExpression(nowhere, $"$else {at.File.Path} {at.Start}");
        AssignNode Set(NameExpression name, Expression value) => new(at, new Declaration(name.Name, nowhere), value);
        IfNode When(Expression condition, IReadOnlyList<Node> body) => new(at, [new Branch(condition, body)], []);

        List<Node> nodes = [Set(kept, subject), Set(unmatched, new LiteralExpression(at, true))];
        foreach (var (values, body) in cases)
        {
            List<Node> matched = [Set(unmatched, new LiteralExpression(at, false)), .. body];
            nodes.AddRange(values.Select(value => When(LiquidConditions.Equal(value.Span, kept, value), matched)));
            if (values.Count == 0)
                nodes.Add(When(unmatched, body));
        }

        return nodes;
    }
}
