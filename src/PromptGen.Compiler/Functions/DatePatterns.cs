using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Functions;

/// <summary>Scriban's date patterns, in which all but a code such as <c>%Y</c> is printed as it stands.</summary>
internal static class DatePatterns
{
    private const string Codes = "aAbBcCdDeFghHIjklLmMnNpPrRsStTuUvVWwxXyYZ%";

    private static readonly Regex Code = new("%.");
    private static readonly Regex Field = new(@"([a-zA-Z])\1*");

    private static readonly Dictionary<string, string> CodeOfField = new()
    {
        ["yyyy"] = "%Y",
        ["YYYY"] = "%Y",
        ["yy"] = "%y",
        ["MMMM"] = "%B",
        ["MMM"] = "%b",
        ["MM"] = "%m",
        ["dddd"] = "%A",
        ["ddd"] = "%a",
        ["dd"] = "%d",
        ["DD"] = "%d",
        ["d"] = "%e",
        ["HH"] = "%H",
        ["H"] = "%k",
        ["hh"] = "%I",
        ["h"] = "%l",
        ["mm"] = "%M",
        ["ss"] = "%S",
        ["fff"] = "%L",
        ["tt"] = "%p",
        ["zzz"] = "%Z",
        ["T"] = "T",
    };

    public static Misgiving? Inspect(string pattern)
    {
        var codes = Code.Matches(pattern).Cast<Match>().Select(code => code.Value).ToList();
        if (codes.Find(code => !Codes.Contains(code[1])) is { } unknown)
            return new Misgiving(
                $"'{unknown}' is no code of Scriban's date patterns, so it is printed as it stands. Use codes such as %Y, %m, %d, %H, %M and %Z.",
                null
            );

        // In a pattern with codes, a single letter is taken for text, as in "%Hh".
        var fields = Field.Matches(Code.Replace(pattern, " ")).Cast<Match>().Select(field => field.Value).ToList();
        if (
            fields.Count == 0
            || (codes.Count > 0 && !fields.Exists(field => field is "yyyy" or "MM" or "MMM" or "MMMM" or "HH"))
        )
            return null;

        var isWhollyKnown = codes.Count == 0 && pattern.Length > 1 && fields.TrueForAll(CodeOfField.ContainsKey);
        var better = isWhollyKnown ? Field.Replace(pattern, field => CodeOfField[field.Value]) : null;
        return new Misgiving(
            $"Scriban's date patterns are not .NET's, so the letters of '{pattern}' are printed as they stand. "
                + (better is null ? "Use codes, as in '%Y-%m-%d %H:%M'." : $"Write '{better}'."),
            better
        );
    }
}
