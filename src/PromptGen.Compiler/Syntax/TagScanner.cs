using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Reads the words, literals and symbols inside one Handlebars or Jinja tag.</summary>
internal sealed class TagScanner(Span content)
{
    public const string Identifier = @"[\p{L}_][\p{L}\p{Nd}\p{Mn}\p{Mc}_]*";

    private readonly string _text = content.File.Text;
    private int _depth;

    public int At { get; set; } = content.Start;

    /// <summary>The next character that is not white space, or NUL at the end.</summary>
    public char Next
    {
        get
        {
            while (At < content.End && char.IsWhiteSpace(_text[At]))
                At++;
            return Here;
        }
    }

    public char Here => At < content.End ? _text[At] : '\0';

    /// <summary>The offset of the next thing to read.</summary>
    public int Mark => Next == '\0' ? content.End : At;

    /// <summary>Finds the end of a tag, stepping over quoted text and, if asked, over braces that open within it.</summary>
    public static int FindCloser(Span rest, string closer, bool nestedBraces)
    {
        var (text, depth) = (rest.File.Text, 0);
        for (var at = rest.Start; at + closer.Length <= rest.End; at++)
        {
            if (depth == 0 && string.CompareOrdinal(text, at, closer, 0, closer.Length) == 0)
                return at;

            var quote = text[at];
            if (quote is '"' or '\'')
            {
                for (at++; at < rest.End && text[at] != quote; at++)
                    at += text[at] == '\\' ? 1 : 0;
            }
            else if (nestedBraces)
            {
                depth = Math.Max(
                    0,
                    depth
                        + (
                            text[at] == '{' ? 1
                            : text[at] == '}' ? -1
                            : 0
                        )
                );
            }
        }

        return rest.File.Text.IndexOf(closer, rest.Start, rest.Length, StringComparison.Ordinal);
    }

    public Span Since(int start)
    {
        var end = At;
        while (end > start && char.IsWhiteSpace(_text[end - 1]))
            end--;
        return content.File.Between(start, end);
    }

    public bool Sees(string symbol) =>
        Next != '\0'
        && At + symbol.Length <= content.End
        && string.CompareOrdinal(_text, At, symbol, 0, symbol.Length) == 0
        && (!char.IsLetter(symbol[0]) || At + symbol.Length == content.End || !IsWordPart(_text[At + symbol.Length]));

    public bool Take(string symbol)
    {
        var found = Sees(symbol);
        At += found ? symbol.Length : 0;
        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
            throw Expected($"'{symbol}'");
    }

    public void ExpectEnd()
    {
        if (Next != '\0')
            throw Expected("the end of the tag");
    }

    public Span ReadWhile(Func<char, bool> fits)
    {
        var start = At;
        while (At < content.End && fits(_text[At]))
            At++;
        return content.File.Between(start, At);
    }

    public Span ReadWord() => char.IsLetter(Next) || Next == '_' ? ReadWhile(IsWordPart) : throw Expected("a name");

    /// <summary>Reads what a pattern that starts with <c>\G</c> matches here.</summary>
    public Span Read(Regex pattern, string what)
    {
        var start = Mark;
        var match = pattern.Match(_text, start, content.End - start);
        At = match.Success ? start + match.Length : throw Expected(what);
        return content.File.Between(start, At);
    }

    /// <summary>Reads quoted text in which a backslash hides the next character, and gives what stands between the quotes.</summary>
    public Span ReadQuoted()
    {
        var (start, quote) = (Mark, Here);
        for (At++; At < content.End && Here != quote; At++)
            At += Here == '\\' && At + 1 < content.End ? 1 : 0;

        At += At < content.End ? 1 : throw Expected("a closing quote");
        return content.File.Between(start + 1, At - 1);
    }

    /// <summary>Reads quoted text in which only the quote can be escaped.</summary>
    public LiteralExpression ReadString()
    {
        var (start, quote, value) = (Mark, Here, new StringBuilder());
        for (At++; Here != quote; At++)
        {
            if (At >= content.End)
                throw Expected("a closing quote");

            At += Here == '\\' && At + 1 < content.End && _text[At + 1] == quote ? 1 : 0;
            value.Append(Here);
        }

        At++;
        return new LiteralExpression(Since(start), value.ToString());
    }

    public static LiteralExpression? Number(Span word)
    {
        var (text, culture) = (word.Text, CultureInfo.InvariantCulture);
        return text.Length == 0 || !char.IsDigit(text[text.Length - 1]) ? null
            : int.TryParse(text, NumberStyles.AllowLeadingSign, culture, out var small)
                ? new LiteralExpression(word, small)
            : long.TryParse(text, NumberStyles.AllowLeadingSign, culture, out var large)
                ? new LiteralExpression(word, large)
            : double.TryParse(text, NumberStyles.Float, culture, out var real) && !double.IsInfinity(real)
                ? new LiteralExpression(word, real)
            : null;
    }

    /// <summary>Reads something that can hold itself.</summary>
    public T Nested<T>(Func<T> read)
    {
        if (++_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(content, "The expression"));
        var result = read();
        _depth--;
        return result;
    }

    public ProblemException Expected(string what) =>
        new(
            Problems.Syntax(
                new Span(content.File, Math.Min(Mark, content.End), 1),
                $"Expected {what}, found {(Next == '\0' ? "the end of the tag" : $"'{Here}'")}. If this is meant as literal text, escape it or set 'syntax: plain' in the front matter."
            )
        );

    private static bool IsWordPart(char c) =>
        char.IsLetterOrDigit(c)
        || c == '_'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
