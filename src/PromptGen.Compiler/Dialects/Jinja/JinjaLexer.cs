using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Splits Jinja into tags, drops comments, and applies <c>-</c> marks and raw blocks. Other white space stays, as by Jinja's defaults.</summary>
internal static class JinjaLexer
{
    private static readonly Regex Opener = new(@"\{[{%#]");
    private static readonly Regex EndRaw = new(@"\{%(?<before>[-+]?)\s*endraw\s*(?<after>[-+]?)%\}");

    public static List<Tag> Read(Span body)
    {
        var (file, text) = (body.File, body.File.Text);
        var tags = new List<Tag>();
        var from = body.Start;
        while (Opener.Match(text, from, body.End - from) is { Success: true } opener)
        {
            var kind = opener.Value.Substring(1);
            var closer = kind == "{" ? "}}" : kind + "}";
            var rest = file.Between(opener.Index + 2, body.End);
            var close =
                kind == "#"
                    ? text.IndexOf(closer, rest.Start, rest.Length, StringComparison.Ordinal)
                    : TagScanner.FindCloser(rest, closer, nestedBraces: true);
            if (close < 0)
                throw new ProblemException(
                    Problems.Syntax(
                        new Span(file, opener.Index, 2),
                        $"This tag is never closed. Add '{closer}', or put literal text between {{% raw %}} and {{% endraw %}}."
                    )
                );

            var start = rest.Start + (close > rest.Start && text[rest.Start] is '-' or '+' ? 1 : 0);
            var end = close - (close > start && text[close - 1] is '-' or '+' ? 1 : 0);
            var tag = new Tag(kind, file.Between(opener.Index, close + 2), file.Between(start, end));
            var isRaw = kind == "%" && tag.Content.Text.Trim() == "raw";
            from = Add(
                tags,
                isRaw ? tag with { Kind = "#" } : tag,
                new TextNode(file.Between(from, opener.Index)),
                text[rest.Start] == '-',
                end < close && text[end] == '-',
                body
            );
            if (isRaw)
                from = AddRaw(tags, tag, from, body);
        }

        var last = file.Between(body.End, body.End);
        Add(
            tags,
            new Tag(Tag.End, last, last),
            new TextNode(file.Between(from, body.End)),
            trimsBefore: false,
            trimsAfter: false,
            body
        );
        return tags;
    }

    private static int AddRaw(List<Tag> tags, Tag opener, int from, Span body)
    {
        var end = EndRaw.Match(body.File.Text, from, body.End - from);
        var span = end.Success
            ? new Span(body.File, end.Index, end.Length)
            : throw new ProblemException(
                Problems.Syntax(opener.Span, "This raw block is never closed. Add {% endraw %}.")
            );
        return Add(
            tags,
            new Tag("#", span, span),
            new TextNode(body.File.Between(from, span.Start), IsRaw: true),
            end.Groups["before"].Value == "-",
            end.Groups["after"].Value == "-",
            body
        );
    }

    private static int Add(List<Tag> tags, Tag tag, TextNode before, bool trimsBefore, bool trimsAfter, Span body)
    {
        tag.Before.Add(before);
        if (trimsBefore)
            tag.TrimBefore();
        tags.Add(tag);

        var next = tag.Span.End;
        while (trimsAfter && next < body.End && char.IsWhiteSpace(body.File.Text[next]))
            next++;
        return next;
    }
}
