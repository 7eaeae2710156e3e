using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Splits Liquid into tags, drops comments, and applies <c>-</c> marks and raw blocks.</summary>
internal sealed class LiquidLexer(Span body)
{
    public const string Output = "{";
    public const string Statement = "%";

    /// <summary>The kind of a tag that only carries the text before it.</summary>
    private const string Silent = "#";

    private static readonly Regex Opener = new(@"\{[{%]");
    private static readonly Regex InlineComment = new(@"\G-?\s*#");
    private static readonly Regex StatementStart = new(@"\{%-?\s*(?<keyword>\w*)");

    private readonly SourceFile _file = body.File;
    private readonly List<Tag> _tags = [];
    private int _from = body.Start;

    /// <summary>Only ASCII's white space counts as such.</summary>
    public static bool IsSpace(char c) => c is ' ' or (>= '\t' and <= '\r');

    public static string Keyword(Tag tag)
    {
        var scanner = new TagScanner(tag.Content);
        return tag.Kind == Statement && char.IsLetter(scanner.Next) ? scanner.ReadWord().Text : "";
    }

    public List<Tag> Read()
    {
        while (Opener.Match(_file.Text, _from, body.End - _from) is { Success: true } opener)
        {
            var tag = ReadTag(opener);
            var keyword = Keyword(tag);
            if (keyword is "raw" or "comment" or "doc")
                AddBlock(tag, keyword);
            else
                Add(tag, TextBefore(tag.Span));
        }

        var end = _file.Between(body.End, body.End);
        _tags.Add(new Tag(Tag.End, end, end) { Before = { new TextNode(_file.Between(_from, body.End)) } });
        return _tags;
    }

    private Tag ReadTag(Match opener)
    {
        var (text, kind, inside) = (_file.Text, opener.Value.Substring(1), opener.Index + 2);
        var closer = kind == Output ? "}}" : "%}";
        var isComment = kind == Statement && InlineComment.IsMatch(text, inside);
        var close = FindCloser(inside, closer, skipsQuotes: !isComment);
        if (close < 0)
            throw new ProblemException(
                Problems.Syntax(
                    new Span(_file, opener.Index, 2),
                    $"This tag is never closed. Add '{closer}', or put literal text between {{% raw %}} and {{% endraw %}}."
                )
            );

        var start = inside + (text[inside] == '-' ? 1 : 0);
        var end = close - (close > start && text[close - 1] == '-' ? 1 : 0);
        return new Tag(isComment ? Silent : kind, _file.Between(opener.Index, close + 2), _file.Between(start, end));
    }

    // Unlike in Jinja, a backslash hides no quote.
    private int FindCloser(int from, string closer, bool skipsQuotes)
    {
        var text = _file.Text;
        for (var at = from; at + 1 < body.End; at++)
        {
            if (text[at] == closer[0] && text[at + 1] == closer[1])
                return at;
            if (skipsQuotes && text[at] is '"' or '\'')
                at = Math.Max(at, text.IndexOf(text[at], at + 1, body.End - at - 1));
        }

        return -1;
    }

    private void AddBlock(Tag opener, string keyword)
    {
        if (keyword != "comment" && opener.Content.Text.Trim() != keyword)
            throw new ProblemException(Problems.Syntax(opener.Span, $"'{keyword}' takes nothing after it."));

        Add(opener with { Kind = Silent }, TextBefore(opener.Span));
        var end = FindEnd(keyword, opener.Span.End)
            ?? throw new ProblemException(
                Problems.Syntax(
                    opener.Span,
                    $"This block is never closed. Add {{% end{keyword} %}} where it should stop."
                )
            );
        var kept = _file.Between(keyword == "raw" ? opener.Span.End : end.Start, end.Start);
        Add(new Tag(Silent, end, end), new TextNode(kept, IsRaw: true));
    }

    /// <summary>A comment holds whole tags, other comments too. In any other block only the end is a tag.</summary>
    private Span? FindEnd(string keyword, int from)
    {
        var open = new Stack<string>([keyword]);
        while (StatementStart.Match(_file.Text, from, body.End - from) is { Success: true } tag)
        {
            var (found, inComment) = (tag.Groups["keyword"].Value, open.Peek() == "comment");
            var closes = found == "end" + open.Peek();
            from = tag.Index + tag.Length;
            if (!closes && !inComment)
                continue;

            var close = FindCloser(from, "%}", skipsQuotes: false);
            if (close < 0)
                return null;

            from = close + 2;
            if (closes)
                open.Pop();
            else if (found is "comment" or "raw")
                open.Push(found);

            if (open.Count == 0)
                return _file.Between(tag.Index, from);
        }

        return null;
    }

    private TextNode TextBefore(Span tag)
    {
        var (end, trims) = (tag.Start, _file.Text[tag.Start + 2] == '-');
        while (trims && end > _from && IsSpace(_file.Text[end - 1]))
            end--;
        return new TextNode(_file.Between(_from, end));
    }

    private void Add(Tag tag, TextNode before)
    {
        tag.Before.Add(before);
        _tags.Add(tag);
        _from = tag.Span.End;
        var trims = _file.Text[_from - 3] == '-';
        while (trims && _from < body.End && IsSpace(_file.Text[_from]))
            _from++;
    }
}
