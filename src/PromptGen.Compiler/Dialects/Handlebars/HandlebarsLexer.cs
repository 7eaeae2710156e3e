using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Splits Handlebars into tags, and applies its white-space rules: <c>~</c>, and lines that hold only a block tag.</summary>
internal static class HandlebarsLexer
{
    private const string RawOpener = "{{{{raw}}}}";
    private const string RawCloser = "{{{{/raw}}}}";

    private static readonly string[] Kinds = ["#>", "#*", "#", "/", "^", ">", "!", "&", "{", "*", "="];

    public static List<Tag> Read(Span body, bool hasRawBlocks)
    {
        var (file, text) = (body.File, body.File.Text);
        var tags = new List<Tag>();
        var pending = new List<TextNode>();
        var from = body.Start;
        for (var at = from; (at = text.IndexOf("{{", at, body.End - at, StringComparison.Ordinal)) >= 0; )
        {
            var slashes =
                at > from && text[at - 1] == '\\'
                    ? at - 1 > from && text[at - 2] == '\\'
                        ? 2
                        : 1
                    : 0;
            pending.Add(new TextNode(file.Between(from, at - Math.Min(slashes, 1))));
            if (slashes == 1)
            {
                from = at;
                at += 2;
                continue;
            }

            if (hasRawBlocks && RawText(file.Between(at, body.End)) is { } raw)
            {
                pending.Add(new TextNode(raw, IsRaw: true));
                at = from = raw.End + RawCloser.Length;
                continue;
            }

            var tag = ReadTag(file.Between(at, body.End), out var trimsBefore, out var trimsAfter);
            tag.Before.AddRange(pending);
            pending.Clear();
            from = tag.Kind is "" or "&" or "{" ? tag.Span.End : RemoveOwnLine(tag, body);
            if (trimsBefore)
                tag.TrimBefore();
            while (trimsAfter && from < body.End && char.IsWhiteSpace(text[from]))
                from++;
            tags.Add(tag);
            at = from;
        }

        var end = new Tag(Tag.End, file.Between(body.End, body.End), file.Between(body.End, body.End));
        end.Before.AddRange(pending.Append(new TextNode(file.Between(from, body.End))));
        tags.Add(end);
        return tags;
    }

    private static Span? RawText(Span rest)
    {
        var text = rest.File.Text;
        if (string.CompareOrdinal(text, rest.Start, RawOpener, 0, RawOpener.Length) != 0)
            return null;

        var end = text.IndexOf(RawCloser, rest.Start, rest.Length, StringComparison.Ordinal);
        return end >= 0
            ? rest.File.Between(rest.Start + RawOpener.Length, end)
            : throw new ProblemException(
                Problems.Syntax(
                    rest with
                    {
                        Length = RawOpener.Length,
                    },
                    $"This block is never closed. Add {RawCloser} where it should stop."
                )
            );
    }

    private static Tag ReadTag(Span rest, out bool trimsBefore, out bool trimsAfter)
    {
        var (file, text) = (rest.File, rest.File.Text);
        bool Has(int at, string mark) =>
            at + mark.Length <= rest.End && string.CompareOrdinal(text, at, mark, 0, mark.Length) == 0;
        if (Has(rest.Start, "{{{{"))
            throw new ProblemException(
                Problems.Unsupported(
                    rest with
                    {
                        Length = 4,
                    },
                    "A Handlebars raw block",
                    "Write \\{{ for literal braces."
                )
            );

        trimsBefore = Has(rest.Start + 2, "~");
        var mark = rest.Start + (trimsBefore ? 3 : 2);
        var kind = Array.Find(Kinds, candidate => Has(mark, candidate)) ?? "";
        var inside = file.Between(mark + kind.Length, rest.End);
        var close =
            kind == "!"
                ? CommentEnd(inside)
                : TagScanner.FindCloser(inside, kind == "{" ? "}" : "}}", nestedBraces: false);
        var end =
            kind != "{" ? close + 2
            : Has(close + 1, "~}}") ? close + 4
            : Has(close + 1, "}}") ? close + 3
            : -1;
        if (close < 0 || end < 0)
            throw new ProblemException(
                Problems.Syntax(
                    file.Between(rest.Start, inside.Start),
                    "This tag is never closed. Close it, or write \\{{ for literal braces."
                )
            );

        trimsAfter = text[end - 3] == '~' && end - 3 >= inside.Start;
        var content = file.Between(inside.Start, trimsAfter && kind != "{" ? close - 1 : close);
        return AsElse(kind, content) is { } chained
            ? new Tag("else", file.Between(rest.Start, end), chained)
            : new Tag(kind, file.Between(rest.Start, end), content);
    }

    /// <summary>What follows the word in <c>{{else}}</c> or the mark in <c>{{^}}</c>. Null for any other tag.</summary>
    private static Span? AsElse(string kind, Span content)
    {
        var scanner = new TagScanner(content);
        var hasWord = kind == "" && scanner.Take("else");
        var isElse = hasWord
            ? scanner.Here == '\0' || char.IsWhiteSpace(scanner.Here)
            : kind == "^" && scanner.Next == '\0';
        return isElse ? content.File.Between(scanner.At, content.End) : null;
    }

    private static int CommentEnd(Span inside)
    {
        var text = inside.File.Text;
        var isLong = inside.Length >= 2 && text[inside.Start] == '-' && text[inside.Start + 1] == '-';
        for (var at = inside.Start; (at = text.IndexOf("}}", at, inside.End - at, StringComparison.Ordinal)) >= 0; at++)
        {
            var last = text[at - 1] == '~' ? at - 2 : at - 1;
            if (!isLong || (text[last] == '-' && text[last - 1] == '-'))
                return at;
        }

        return -1;
    }

    /// <summary>Drops the tag's line if nothing else stands on it, and says where the text goes on.</summary>
    private static int RemoveOwnLine(Tag tag, Span body)
    {
        var text = body.File.Text;
        var (start, end) = (tag.Span.Start, tag.Span.End);
        while (start > body.Start && text[start - 1] is ' ' or '\t')
            start--;
        while (end < body.End && text[end] is ' ' or '\t')
            end++;
        if ((start > body.Start && text[start - 1] != '\n') || (end < body.End && text[end] != '\n'))
            return tag.Span.End;

        var last = tag.Before[tag.Before.Count - 1];
        var kept = Math.Max(0, start - last.Span.Start);
        tag.Indent = text[tag.Span.Start + 2] == '~' ? "" : last.Span.Text.Substring(Math.Min(kept, last.Span.Length));
        tag.Before[tag.Before.Count - 1] = last with
        {
            Span = last.Span with { Length = Math.Min(kept, last.Span.Length) },
        };
        return Math.Min(body.End, end + 1);
    }
}
