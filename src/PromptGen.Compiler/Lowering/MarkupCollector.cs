using System.Text;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Flows;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Lowering;

/// <summary>Finds the markup that a template writes. It reads all branches as if they stood one after the other.</summary>
internal static class MarkupCollector
{
    public static WrittenMarkup Collect(IReadOnlyList<BoundStatement> body, FlowAnalysis flows)
    {
        var (skeleton, holes) = (new StringBuilder(), new List<int>());
        foreach (var statement in body.Descendants())
        {
            if (statement is BoundPrint { Value: not BoundLiteral { Value: string } })
                holes.Add(skeleton.Length);

            skeleton.Append(TextOf(statement));
        }

        var own = new Markup(skeleton.ToString(), holes, isFragment: false);
        var inValues = flows.Written.Markup.Select(text => new Markup(text, [], isFragment: true));
        var names = inValues
            .Prepend(own)
            .SelectMany(markup =>
                markup.TagNames.Select(name => markup.Skeleton.Substring(name.Start, name.End - name.Start))
            )
            .ToList();
        var fixedNames = names
            .Select(name => name[name.Length - 1] == Markup.Hole ? name.TrimEnd(Markup.Hole) + Markup.AnyNumber : name)
            .Where(name => name[0] != Markup.AnyNumber && !name.Contains(Markup.Hole))
            .Distinct(StringComparer.OrdinalIgnoreCase);
        var fencesValue = own.Around.Any(around => around.Block != default || around.Inline != default);
        return new WrittenMarkup(
            [.. fixedNames.OrderBy(name => name, StringComparer.Ordinal)],
            own.OpenFence,
            HasAny: names.Count > 0 || fencesValue || flows.Written.Markup.Count > 0
        );
    }

    private static string TextOf(BoundStatement statement) =>
        statement switch
        {
            BoundText text => text.Text,
            BoundPrint { Value: BoundLiteral { Value: string text } } => text,
            BoundPrint => Markup.Hole.ToString(),
            BoundMark { Kind: MarkKind.Role or MarkKind.Messages or MarkKind.Call or MarkKind.Result } =>
                Markup.Break.ToString(),
            _ => "",
        };
}
