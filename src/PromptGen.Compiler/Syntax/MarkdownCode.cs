using System.Text.RegularExpressions;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>The parts of a text that Markdown marks as code, where braces and labels are nothing unusual.</summary>
internal sealed class MarkdownCode
{
    // A fence in a list item may be indented by any amount.
    private static readonly Regex FenceLine = new(
        @"^(?>[ \t>]*)(?:[-*] +|\d+\. +)?(?<mark>(?>`{3,})(?!.*`)|~{3,})(?<info>.*)",
        RegexOptions.Multiline
    );
    private static readonly Regex InlineCode = new(@"`[^`\n]+`");

    private readonly List<Span> _fences = [];
    private readonly List<Span> _inline;

    public MarkdownCode(Span body)
    {
        var text = body.Text;
        Match? opening = null;
        Span Content(Match fence, int end) =>
            body.File.Between(body.Start + fence.Index + fence.Length, body.Start + end);
        foreach (Match line in FenceLine.Matches(text))
        {
            if (opening is null)
            {
                opening = line;
            }
            else if (Closes(line, opening))
            {
                _fences.Add(Content(opening, line.Index));
                opening = null;
            }
        }

        if (opening is not null)
            _fences.Add(Content(opening, text.Length));
        _inline = [.. body.Matches(InlineCode).Select(code => body.At(code))];
    }

    /// <summary>The content of the fence around an offset, or null.</summary>
    public Span? FenceAt(int offset) => _fences.Around(offset);

    public bool Holds(int offset) => (FenceAt(offset) ?? _inline.Around(offset)) is not null;

    private static bool Closes(Match line, Match opening) =>
        line.Groups["mark"].Value.StartsWith(opening.Groups["mark"].Value, StringComparison.Ordinal)
        && string.IsNullOrWhiteSpace(line.Groups["info"].Value);
}
