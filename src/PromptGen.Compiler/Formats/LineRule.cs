using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Finds role lines and example fences in a template's own text.</summary>
/// <param name="Pattern">Has the group <c>role</c>, and may have <c>escape</c>, or <c>fence</c> with <c>output</c>.</param>
internal sealed record LineRule(Regex Pattern)
{
    private const int LongestLead = 2000;

    private static readonly Regex ControlTags = new(@"^(?>\s*\{%.*?%\})+\s*\z");

    /// <summary>Whether role lines count only if one is the first thing that prints.</summary>
    public bool IsTentative { get; init; }

    public bool TextMayFollow { get; init; }

    /// <summary>Whether <c>{% %}</c> tags, and nothing else, may stand before a role on its line.</summary>
    public bool ControlTagMayPrecede { get; init; }

    public static bool FollowsControlTag(Span line)
    {
        var lead = line.File.Between(line.File.LineStart(line.Start), line.Start);
        return lead.Length <= LongestLead && ControlTags.IsMatch(lead.Text);
    }

    public IReadOnlyList<Node> Apply(IReadOnlyList<Node> nodes, Span body) =>
        nodes.RewriteText(text => Split(text, body));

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

    // The pattern sees only one stretch of text, whose ends may be a tag in the middle of a line.
    private bool FillsItsLine(Span line, Span body)
    {
        var text = line.File.Text;
        var startsLine =
            line.Start == body.Start
            || text[line.Start - 1] == '\n'
            || (ControlTagMayPrecede && FollowsControlTag(line));
        return startsLine && (TextMayFollow || line.End == body.End || text[line.End] == '\n');
    }

    private IEnumerable<Node> Split(Span text, Span body)
    {
        var file = text.File;
        var from = text.Start;
        foreach (Match match in Pattern.Matches(text.Text))
        {
            var line = new Span(file, text.Start + match.Index, match.Length);
            if (!FillsItsLine(line, body))
                continue;

            var output = match.Groups["output"];
            var isEscaped = match.Groups["escape"].Success;
            yield return new TextNode(file.Between(from, output.Success ? text.Start + output.Index : line.Start));
            yield return output.Success ? new ExampleNode(FenceContent(line, match.Groups["fence"].Value, body))
            : isEscaped ? new RoleEscapeNode(line with { Length = 1 })
            : new RoleNode(line, new LiteralExpression(line, match.Groups["role"].Value.ToLowerInvariant()))
            {
                IsTentative = IsTentative,
            };
            from = isEscaped ? line.Start + 1 : line.End;
        }

        yield return new TextNode(file.Between(from, text.End));
    }
}
