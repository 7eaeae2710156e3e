using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Jinja's filters and Python's methods on text.</summary>
internal static class PythonText
{
    private static readonly Regex LineBreak = new(@"\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]");
    private static readonly Regex Space = new(@"[\s\x1c-\x1f]+");

    public static string Trim(string text)
    {
        var (start, end) = (0, text.Length);
        while (start < end && IsSpace(text[start]))
            start++;
        while (start < end && IsSpace(text[end - 1]))
            end--;

        return text.Substring(start, end - start);
    }

    public static string TrimStart(string text, string? characters) =>
        text.Substring(CodePoints.Of(text).TakeWhile(one => IsTrimmed(one, characters)).Sum(one => one.Length));

    public static string TrimEnd(string text, string? characters)
    {
        var end = text.Length;
        while (end > 0)
        {
            var width = end > 1 && char.IsSurrogatePair(text, end - 2) ? 2 : 1;
            if (!IsTrimmed(text.Substring(end - width, width), characters))
                break;

            end -= width;
        }

        return text.Substring(0, end);
    }

    /// <summary>A negative <paramref name="most"/> sets no limit, here and in <see cref="Split"/>.</summary>
    public static string Replace(string text, string old, string replacement, int most)
    {
        var cannotPassLimit = (long)text.Length * Math.Max(1, replacement.Length) <= ValueLimits.MostCharacters;
        if (old.Length > 0 && most < 0 && cannotPassLimit)
            return text.Replace(old, replacement);
        if (old.Length > 0)
            return ValueLimits.Join(replacement, Split(text, old, most));

        // Empty text is found before each character, and at the end.
        var parts = CodePoints.Of(text).Append("");
        return ValueLimits.Join(null, parts.Select((one, index) => most < 0 || index < most ? replacement + one : one));
    }

    public static string[] Split(string text, string? separator, int most)
    {
        var count = most is < 0 or int.MaxValue ? int.MaxValue : most + 1;
        return separator is null
            ? Array.FindAll(Space.Split(TrimStart(text, null), count), word => word.Length > 0)
            : text.Split([separator], count, StringSplitOptions.None);
    }

    public static string Truncate(string text, int length, bool killWords, string end, int leeway)
    {
        if (CodePoints.Count(text) <= (long)length + leeway)
            return text;

        var kept = CodePoints.Take(text, length - CodePoints.Count(end));
        var lastSpace = killWords ? -1 : kept.LastIndexOf(' ');
        return (lastSpace < 0 ? kept : kept.Substring(0, lastSpace)) + end;
    }

    public static string Indent(string text, string indent, bool first, bool blank)
    {
        var lines = LineBreak.Split(text + "\n");
        return ValueLimits.Join(
            "\n",
            lines
                .Take(lines.Length - 1)
                .Select((line, index) => (index == 0 ? first : blank || line.Length > 0) ? indent + line : line)
        );
    }

    public static string Spaces(int count)
    {
        ValueLimits.CheckText(count);
        return new string(' ', Math.Max(0, count));
    }

    public static int CountWords(string text)
    {
        var (count, inWord) = (0, false);
        foreach (var character in CodePoints.Of(text))
        {
            var isWordPart = character == "_" || char.IsLetter(character, 0) || char.IsNumber(character, 0);
            count += isWordPart && !inWord ? 1 : 0;
            inWord = isWordPart;
        }

        return count;
    }

    public static string Escape(string text) =>
        text.Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&#34;")
            .Replace("'", "&#39;");

    private static bool IsTrimmed(string character, string? characters) =>
        characters?.Contains(character) ?? IsSpace(character[0]);

    private static bool IsSpace(char unit) => char.IsWhiteSpace(unit) || unit is >= '\x1c' and <= '\x1f';
}
