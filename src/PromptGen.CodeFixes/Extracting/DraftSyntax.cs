using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Syntax;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>One way to write a draft's text and placeholders as a template.</summary>
/// <param name="Stated">The value of <c>syntax:</c>, or null to leave the key out.</param>
/// <param name="Text">Writes a stretch of text.</param>
/// <param name="Placeholder">Writes a placeholder.</param>
internal sealed record DraftSyntax(string? Stated, Func<string, string> Text, Func<Placeholder, string> Placeholder)
{
    // What no file can hold, a first line that would start a conversation, and the mark of an example.
    private const string Unwritable =
        @"[\r\0\uFFFD]+|(?<=\A\s*)(?:system|developer|user|assistant):(?=[ \t]*(?:\n|\z))|(?<=[`~] ?json[ \t]+)output";

    private static readonly Regex MeaningfulInScriban = new(@"\{\{+|\{(?=[%\r\0\uFFFD]|\z|\w+\})|" + Unwritable);
    private static readonly Regex AnyBraceInScriban = new(@"\{+|" + Unwritable);

    /// <summary>The most readable first. The last can write any text.</summary>
    public static IEnumerable<DraftSyntax> For(Draft draft, bool mustBeStated)
    {
        var declared = string.Join("|", draft.Inputs.Select(input => input.Name).Append("(?!)"));
        var placeholderLike = new Regex($@"\{{(?:{TagScanner.Identifier}|(?:{declared})[.?,:][^{{}}\s][^{{}}\n]*)\}}");
        var braces = new DraftSyntax(
            BracesDialect.Instance.Name,
            text => placeholderLike.Replace(text, @"\$0"),
            InBraces
        );
        var plain = new DraftSyntax(PlainDialect.Instance.Name, text => text, InBraces);
        var hasInputs = draft.Inputs.Count > 0;
        if (!mustBeStated)
            yield return (hasInputs ? braces : plain) with
            {
                Stated = null,
            };

        yield return hasInputs ? braces : plain;
        foreach (var meaningful in new[] { MeaningfulInScriban, AnyBraceInScriban })
            yield return new DraftSyntax(
                ScribanDialect.Instance.Name,
                text => meaningful.Replace(text, match => $"{{{{ {Quote(match.Value)} }}}}"),
                InScriban
            );
    }

    private static string InBraces(Placeholder value) =>
        $"{{{value.Path}{(value.Width == 0 ? "" : "," + Digits(value.Width))}{(value.Format is null ? "" : ":" + value.Format)}}}";

    private static string InScriban(Placeholder value)
    {
        var format = value.Format is null ? "" : " " + Quote(value.Format);
        var width = value.Width == 0 ? "" : " width: " + Digits(value.Width);
        return $"{{{{ {value.Path}{(format + width == "" ? "" : " | format")}{format}{width} }}}}";
    }

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c switch
        {
            '\r' => @"\r",
            '"' or '\\' => @"\" + c,
            < ' ' or '\uFFFD' => @"\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture),
            _ => c.ToString(),
        }))}\"";
}
