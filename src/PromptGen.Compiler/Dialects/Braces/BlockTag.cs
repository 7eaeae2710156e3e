using System.Text.RegularExpressions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

internal enum BlockTagKind
{
    If,
    IfNot,
    Switch,
    Case,
    Else,
    End,

    /// <summary>Meant as a tag, by its keyword, and none of the above.</summary>
    Malformed,

    /// <summary>Text, because of the backslash before it.</summary>
    Escaped,
}

/// <summary>One of textprompts' tags.</summary>
/// <param name="Kind">Its keyword.</param>
/// <param name="Span">From brace to brace.</param>
/// <param name="Word">Its flag, or the value of its case.</param>
internal sealed record BlockTag(BlockTagKind Kind, Span Span, Span Word)
{
    private const string Identifier = TagScanner.Identifier;

    // Wider than the tags, so that {elif a} or {End} is reported and not sent.
    private const string Shape =
        @"\{ {0,4}(?i:(?:if|switch|case|el(?:se ?|s)?if)[ !][^{}\n]{0,200}|else {0,4}|end {0,4})\}";

    private static readonly Regex AmongSingle = new(
        $@"\{{{Shape}\}}|(?<escape>\\)?(?<tag>{Shape})",
        RegexOptions.CultureInvariant
    );
    private static readonly Regex AmongDoubled = new($@"\{{\{{|(?<tag>{Shape})", RegexOptions.CultureInvariant);
    private static readonly Regex Opener = new($@"(?<![\\{{])\{{(?:if !?|switch ){Identifier}\}}");
    private static readonly Regex Spelling = new(
        $@"^\{{(?:(?<keyword>if !)(?<word>{Identifier})|(?<keyword>if|switch) +(?<word>{Identifier})|(?<keyword>case) +(?<word>\w(?:[\w .-]*\w)?)|(?<keyword>else|end))\}}"
    );

    /// <summary>
    /// The tag that shows a template to have blocks, or null. Only what version 0.1.0 refused counts: it sent
    /// <c>{if needed}</c> as text, and took <c>{end}</c> for an input, unless both stood in one file.
    /// </summary>
    public static Span? FirstOpener(Span body, bool doubledBraces)
    {
        if (doubledBraces)
            return Scan(body, doubledBraces)
                .FirstOrDefault(tag => tag.Kind is BlockTagKind.If or BlockTagKind.IfNot or BlockTagKind.Switch)
                ?.Span;

        var text = body.Text;
        return
            Opener.Match(text) is { Success: true } opener
            && text.IndexOf("{end}", opener.Index, StringComparison.Ordinal) > 0
            ? body.At(opener)
            : null;
    }

    public static IEnumerable<BlockTag> Scan(Span body, bool doubledBraces) =>
        body.Matches(doubledBraces ? AmongDoubled : AmongSingle)
            .Where(match => match.Groups["tag"].Success)
            .Select(match => Read(body.At(match.Groups["tag"]), match.Groups["escape"].Success));

    /// <summary>Its line with the break, if nothing else stands on it.</summary>
    public Span? OwnLine(Span body)
    {
        var (text, start, end) = (Span.File.Text, Span.Start, Span.End);
        while (start > body.Start && IsBlank(text[start - 1]))
            start--;
        while (end < body.End && IsBlank(text[end]))
            end++;

        var isAlone = (start == body.Start || text[start - 1] == '\n') && (end == body.End || text[end] == '\n');
        return isAlone ? Span.File.Between(start, Math.Min(end + 1, body.End)) : null;
    }

    private static bool IsBlank(char c) => c != '\n' && char.IsWhiteSpace(c);

    private static BlockTag Read(Span span, bool isEscaped)
    {
        var spelled = Spelling.Match(span.Text);
        var kind = spelled.Groups["keyword"].Value switch
        {
            _ when isEscaped => BlockTagKind.Escaped,
            "if" => BlockTagKind.If,
            "if !" => BlockTagKind.IfNot,
            "switch" => BlockTagKind.Switch,
            "case" => BlockTagKind.Case,
            "else" => BlockTagKind.Else,
            "end" => BlockTagKind.End,
            _ => BlockTagKind.Malformed,
        };
        return new BlockTag(kind, span, span.At(spelled.Groups["word"]));
    }
}
