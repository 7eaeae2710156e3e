using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Finds Prompty's role lines and images.</summary>
internal static class PromptyMarks
{
    private static readonly Regex RoleLine = new(
        @"^[ \t]*(?:#[ \t]*)?(?<role>system|developer|user|assistant|function|tool)(?:\[[^\]\n]*\])?[ \t]*:[ \t]*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly LineRule RoleLines = new(RoleLine) { ControlTagMayPrecede = true };
    private static readonly Regex RoleLead = new(@"^[ \t]*(?:#[ \t]*)?\z");
    private static readonly Regex RoleTail = new(@"^[ \t]*:[ \t]*\z");
    private static readonly Regex ImageOpening = new(@"!\[[^\]\n]{0,200}\]\(\s*\z", RegexOptions.RightToLeft);
    private static readonly Regex ImageLink = new(@"!\[[^\]\n]{0,200}\]\((?<url>(?:https?://|data:)[^)\s]+)\)");

    /// <exception cref="ProblemException">A role line holds a value.</exception>
    public static IReadOnlyList<Node> Find(IReadOnlyList<Node> nodes, Span body)
    {
        RefuseValuesInAttributes(nodes, body);
        return RoleLines.Apply(nodes.Rewrite(MarkValues), body).RewriteText(ImageLinks);
    }

    // The tag splits such a line, which would then be sent as text of the message before.
    private static void RefuseValuesInAttributes(IReadOnlyList<Node> nodes, Span body)
    {
        var lines = body.Matches(RoleLine).Select(line => body.At(line)).ToList();
        var value = nodes
            .Descendants()
            .FirstOrDefault(node => node is PrintNode && lines.Around(node.Span.Start) is not null);
        if (value is not null)
            throw new ProblemException(
                Problems.Unsupported(
                    value.Span,
                    "A value in a role line's attributes",
                    "Attributes are not sent; write the role alone, and the value in the message."
                )
            );
    }

    /// <summary>Finds <c>{{item.role}}:</c> and <c>![image]({{url}})</c>, which each span three nodes.</summary>
    private static List<Node> MarkValues(IReadOnlyList<Node> siblings)
    {
        var nodes = siblings.ToList();
        for (var i = 0; i + 1 < nodes.Count; i++)
        {
            if (nodes[i] is not PrintNode print || nodes[i + 1] is not TextNode after)
                continue;

            var file = print.Span.File;
            var before = i > 0 ? nodes[i - 1] as TextNode : null;
            if (PromptyRoleValues.GivesRole(print.Value) && StandsAlone(print.Span, out var lead, out var lineEnd))
            {
                if (before is not null)
                    nodes[i - 1] = new TextNode(file.Between(before.Span.Start, Math.Min(before.Span.End, lead)));
                nodes[i] = new RoleNode(print.Span, print.Value);
                nodes[i + 1] = new TextNode(file.Between(Math.Min(lineEnd, after.Span.End), after.Span.End));
            }
            else if (
                before is not null
                && after.Span.Length > 0
                && file.Text[after.Span.Start] == ')'
                && ImageOpening.Match(before.Span.Text) is { Success: true } opening
            )
            {
                nodes[i - 1] = new TextNode(before.Span with { Length = opening.Index });
                nodes[i] = new MediaNode(print.Span, print.Value, null);
                nodes[i + 1] = new TextNode(file.Between(after.Span.Start + 1, after.Span.End));
            }
        }

        return nodes;
    }

    private static bool StandsAlone(Span tag, out int lineStart, out int lineEnd)
    {
        lineStart = tag.File.LineStart(tag.Start);
        lineEnd = tag.File.LineEnd(tag.End);
        return RoleTail.IsMatch(tag.File.Between(tag.End, lineEnd).Text)
            && (RoleLead.IsMatch(tag.File.Between(lineStart, tag.Start).Text) || LineRule.FollowsControlTag(tag));
    }

    private static IEnumerable<Node> ImageLinks(Span text)
    {
        var from = text.Start;
        foreach (Match link in ImageLink.Matches(text.Text))
        {
            var span = new Span(text.File, text.Start + link.Index, link.Length);
            yield return new TextNode(text.File.Between(from, span.Start));
            yield return new MediaNode(span, new LiteralExpression(span, link.Groups["url"].Value), null);
            from = span.End;
        }

        yield return new TextNode(text.File.Between(from, text.End));
    }
}
