using System.Text.RegularExpressions;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Finds what a format marks by whole lines of the template's own text: roles, example fences and Prompty's images.</summary>
internal static class LineMarks
{
    private static readonly Regex NativeLine = new(
        @"^(?:(?<escape>\\)?(?<role>system|developer|user|assistant):[ \t]*$| *(?<fence>`{3,}|~{3,}) ?json(?<output>[ \t]+output)[ \t]*$)",
        RegexOptions.Multiline
    );
    private static readonly Regex LiteLlmLine = new(@"^[ \t]*(?<role>System|User|Assistant):", RegexOptions.Multiline);
    private static readonly Regex PromptyLine = new(
        @"^[ \t]*(?:#[ \t]*)?(?<role>system|developer|user|assistant|function|tool)(?:\[[^\]\n]*\])?[ \t]*:[ \t]*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex RoleLead = new(@"^[ \t]*(?:#[ \t]*)?\z");
    private static readonly Regex RoleTail = new(@"^[ \t]*:[ \t]*\z");
    private static readonly Regex ImageOpening = new(@"!\[[^\]\n]{0,200}\]\(\s*\z", RegexOptions.RightToLeft);
    private static readonly Regex ImageLink = new(@"!\[[^\]\n]{0,200}\]\((?<url>(?:https?://|data:)[^)\s]+)\)");

    public static IReadOnlyList<Node> Find(IReadOnlyList<Node> nodes, FileFormat format, Span body) =>
        format switch
        {
            FileFormat.Native or FileFormat.TextPrompts => nodes.RewriteText(text => Split(text, NativeLine, body)),
            FileFormat.LiteLlm => nodes.RewriteText(text => Split(text, LiteLlmLine, body)),
            FileFormat.Prompty => nodes
                .Rewrite(PromptyValues)
                .RewriteText(text => Split(text, PromptyLine, body))
                .RewriteText(ImageLinks),
            _ => nodes.RewriteText(text => [new TextNode(text)]),
        };

    private static IEnumerable<Node> Split(Span text, Regex pattern, Span body)
    {
        var file = text.File;
        var from = text.Start;
        foreach (Match match in pattern.Matches(text.Text))
        {
            // The pattern sees only this stretch, whose ends may be a tag in the middle of a line.
            var line = new Span(file, text.Start + match.Index, match.Length);
            var startsLine =
                line.Start == body.Start
                || file.Text[line.Start - 1] == '\n'
                || (pattern == PromptyLine && FollowsControlTag(line));
            var endsLine = pattern == LiteLlmLine || line.End == body.End || file.Text[line.End] == '\n';
            if (!startsLine || !endsLine)
                continue;

            if (match.Groups["output"] is { Success: true } output)
            {
                yield return new TextNode(file.Between(from, text.Start + output.Index));
                yield return new ExampleNode(FenceContent(line, match.Groups["fence"].Value, body));
                from = line.End;
                continue;
            }

            yield return new TextNode(file.Between(from, line.Start));
            var isEscaped = match.Groups["escape"].Success;
            yield return isEscaped
                ? new RoleEscapeNode(line with { Length = 1 })
                : new RoleNode(line, new LiteralExpression(line, match.Groups["role"].Value.ToLowerInvariant()));
            from = isEscaped ? line.Start + 1 : line.End;
        }

        yield return new TextNode(file.Between(from, text.End));
    }

    private static bool FollowsControlTag(Span line) =>
        line.File.Between(line.File.LineStart(line.Start), line.Start).Text.Trim() is var lead
        && lead.StartsWith("{%", StringComparison.Ordinal)
        && lead.EndsWith("%}", StringComparison.Ordinal);

    private static Span FenceContent(Span opening, string fence, Span body)
    {
        var file = body.File;
        var start = Math.Min(body.End, opening.End + 1);
        var end = start;
        while (
            end < body.End
            && !file.Between(end, file.LineEnd(end)).Text.TrimStart().StartsWith(fence, StringComparison.Ordinal)
        )
            end = file.LineEnd(end) + 1;
        return file.Between(start, Math.Min(end, body.End));
    }

    /// <summary>Finds <c>{{item.role}}:</c> and <c>![image]({{url}})</c>, which each span three nodes.</summary>
    private static List<Node> PromptyValues(IReadOnlyList<Node> siblings)
    {
        var nodes = siblings.ToList();
        for (var i = 0; i + 1 < nodes.Count; i++)
        {
            if (nodes[i] is not PrintNode print || nodes[i + 1] is not TextNode after)
                continue;

            var file = print.Span.File;
            var before = i > 0 ? nodes[i - 1] as TextNode : null;
            if (
                print.Value.Span.Text.IndexOf("role", StringComparison.OrdinalIgnoreCase) >= 0
                && StandsAlone(print.Span, out var lead, out var lineEnd)
            )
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
            && (RoleLead.IsMatch(tag.File.Between(lineStart, tag.Start).Text) || FollowsControlTag(tag));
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
