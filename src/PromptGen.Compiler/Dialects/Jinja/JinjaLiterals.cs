using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Text and numbers as Python writes them.</summary>
internal static class JinjaLiterals
{
    private const string Digits = "[0-9]+(?:_[0-9]+)*";

    private static readonly Regex Number = new($@"\G{Digits}(?<real>(?:\.{Digits})?(?:[eE][-+]?{Digits})?)");

    private static readonly Regex Escape = new(
        @"\\(?:(?<hex>x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(?<octal>[0-7]{1,3})|.)",
        RegexOptions.Singleline
    );

    /// <summary>Reads one text, or several that stand next to each other.</summary>
    public static LiteralExpression ReadText(TagScanner scanner)
    {
        var start = scanner.Mark;
        var value = new StringBuilder();
        while (scanner.Next is '"' or '\'')
        {
            var inside = scanner.ReadQuoted();
            value.Append(Escape.Replace(inside.Text, escape => Unescaped(escape, inside)));
        }

        return new LiteralExpression(scanner.Since(start), value.ToString());
    }

    public static LiteralExpression ReadNumber(TagScanner scanner)
    {
        var span = scanner.Read(Number, "a number");
        var digits = span.Text.Replace("_", "");
        object? value = digits.All(char.IsDigit) ? Whole(digits) : Real(digits);
        return new LiteralExpression(
            span,
            value
                ?? throw new ProblemException(
                    Problems.Unsupported(
                        span,
                        $"The number '{span.Text}'",
                        "Write a whole number of at most 18 digits, or one that a double holds."
                    )
                )
        );
    }

    private static object? Whole(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var small) ? small
        : long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var large) ? (object)large
        : null;

    private static double? Real(string digits) =>
        double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
        && !double.IsInfinity(real)
            ? real
            : null;

    private static string Unescaped(Match escape, Span text)
    {
        if (escape.Groups["octal"].Success)
            return ((char)Convert.ToInt32(escape.Groups["octal"].Value, 8)).ToString();

        var code = escape.Groups["hex"].Success ? Convert.ToUInt32(escape.Value.Substring(2), 16) : uint.MaxValue;
        if (code <= 0x10FFFF)
            return code <= char.MaxValue ? ((char)code).ToString() : char.ConvertFromUtf32((int)code);

        var mark = escape.Value[1];
        if (mark == 'N' && text.Text.Contains(@"\N{"))
            throw new ProblemException(
                Problems.Unsupported(text.Find(@"\N{"), "A character given by its name", "Write the character itself.")
            );

        // Python leaves an escape that it does not know as it stands.
        var known = "\\'\"abfnrtv".IndexOf(mark);
        return known >= 0 ? "\\'\"\a\b\f\n\r\t\v"[known].ToString()
            : mark == '\n' ? ""
            : escape.Value;
    }
}
