using System.Text.RegularExpressions;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Finds <c>#</c> headings outside code fences.</summary>
internal static class MarkdownSections
{
    private static readonly Regex Line = new(
        @"^ {0,3}((?<fence>`{3,}|~{3,})(?<info>.*)|(?<level>#{1,6})[ \t]+(?<title>.*))$",
        RegexOptions.Multiline
    );

    public static List<(string Title, int Level, int Start)> Headings(Span body)
    {
        var headings = new List<(string, int, int)>();
        string? fence = null;
        foreach (Match line in Line.Matches(body.Text))
        {
            var mark = line.Groups["fence"].Value;
            if (mark.Length > 0)
                fence =
                    fence is null ? mark
                    : mark.StartsWith(fence, StringComparison.Ordinal) && line.Groups["info"].Value.Trim().Length == 0
                        ? null
                    : fence;
            else if (fence is null)
                headings.Add(
                    (
                        line.Groups["title"].Value.TrimEnd(' ', '\t', '#'),
                        line.Groups["level"].Length,
                        body.Start + line.Index
                    )
                );
        }

        return headings;
    }

    /// <summary>From a heading, given by its text or its link anchor, to the next of its level or above, less the blank lines before that.</summary>
    public static Span? Find(Span body, string heading)
    {
        var headings = Headings(body);
        var at = headings.FindIndex(one => one.Title == heading);
        at = at >= 0 ? at : headings.FindIndex(one => Anchor(one.Title) == Anchor(heading));
        if (at < 0)
            return null;

        var next = headings.FindIndex(at + 1, one => one.Level <= headings[at].Level);
        var section = body.File.Between(headings[at].Start, next < 0 ? body.End : headings[next].Start);
        return body.File.Between(
            section.Start,
            Math.Min(section.End, body.File.LineEnd(section.Start + section.Text.TrimEnd().Length) + 1)
        );
    }

    private static string Anchor(string title) => new([.. title.ToLowerInvariant().Where(char.IsLetterOrDigit)]);
}
