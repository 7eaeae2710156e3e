using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Lsp.Completing;

/// <summary>The tag that the cursor stands in. It is found by its text, because it seldom parses while it is typed.</summary>
/// <param name="Typed">From its first brace to the cursor.</param>
/// <param name="Closer">What ends such a tag.</param>
internal sealed record OpenTag(Span Typed, string Closer)
{
    /// <summary>A brace that is farther back is taken for text, which also bounds the work of the patterns.</summary>
    private const int LongestTag = 400;

    private static readonly Regex Single = new(@"(?<![\\{])\{(?:(?:if|switch) +!?|case +[\w -]*)?[\w.?]*\z");
    private static readonly Regex Double = new(
        @"(?<!\\)\{[{%](?![{!]|[-~]?\s*#\s)(?:(?!\}\}|%\}|\{[{%]).)*\z",
        RegexOptions.Singleline
    );
    private static readonly Regex Unquoted = new("""\A(?:[^"']|"[^"]*"|'[^']*')*""");

    /// <summary>The offset after its closer, or null if it has none yet.</summary>
    public int? End
    {
        get
        {
            var rest = Typed.File.Between(Typed.End, Typed.File.LineEnd(Typed.End)).Text;
            var closer = rest.IndexOf(Closer, StringComparison.Ordinal);
            return closer < 0 || rest.AsSpan(0, closer).Contains('{') ? null : Typed.End + closer + Closer.Length;
        }
    }

    /// <summary>From the quote that is still open to the cursor, or null outside quotes.</summary>
    public Span? OpenQuote =>
        Unquoted.Match(Typed.Text).Length is var closed && closed < Typed.Length
            ? Typed.File.Between(Typed.Start + closed, Typed.End)
            : null;

    public static OpenTag? At(ParsedPrompt prompt, int offset)
    {
        var (file, dialect) = (prompt.File, prompt.Document.Dialect);

        // Some formats trim their body, and the cursor may stand in the white space after it.
        var body = prompt.Body.InHost;
        var isInBody =
            body.Start <= offset
            && (offset <= body.End || string.IsNullOrWhiteSpace(file.Between(body.End, offset).Text));
        if (!dialect.HasPlaceholders || !isInBody)
            return null;

        var before = file.Between(Math.Max(body.Start, offset - LongestTag), offset);
        var hasSingleBraces = dialect is BracesDialect or DoubledBracesDialect;
        var tag = (hasSingleBraces ? Single : Double).Match(before.Text);
        if (!tag.Success)
            return null;

        var closer =
            hasSingleBraces ? "}"
            : tag.Value[1] == '%' ? "%}"
            : "}}";
        return new OpenTag(file.Between(before.Start + tag.Index, offset), closer);
    }
}
