using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Liquid's filters of text. Its white space is ASCII's alone, and a surrogate pair is one character.</summary>
internal static class LiquidText
{
    public static readonly char[] Trimmed = [' ', '\t', '\n', '\v', '\f', '\r', '\0'];

    private static readonly Regex Word = new(@"[^\t-\r ]+");
    private static readonly Regex Backreference = new(@"\\[\\&`'0-9]");

    public static string Lower(string text) => text.Replace("İ", "i\u0307").ToLowerInvariant();

    public static string Capitalize(string text)
    {
        var first = CodePoints.Take(text, 1);
        return PythonCase.Capitalize(first) + Lower(text.Substring(first.Length));
    }

    public static string Concat(string first, string second) => ValueLimits.Join("", [first, second]);

    public static string Squish(string text) => string.Join(" ", Words(text.Trim(Trimmed)));

    public static string ReplaceLineBreaks(string text, string with) => text.Replace("\r\n", "\n").Replace("\n", with);

    public static string Replace(string text, string old, string with, int most = int.MaxValue)
    {
        var (result, done) = (new StringBuilder(), 0);
        foreach (var at in Places(text, old).Take(most))
        {
            result.Append(text, done, at - done).Append(Expand(with, text, at, old));
            ValueLimits.CheckText(result.Length);
            done = at + old.Length;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }

    public static string ReplaceLast(string text, string old, string with)
    {
        var at = old.Length == 0 ? text.Length : text.LastIndexOf(old, StringComparison.Ordinal);
        return at < 0 ? text : text.Substring(0, at) + with + text.Substring(at + old.Length);
    }

    public static List<object?> Split(string text, string separator)
    {
        var found = separator switch
        {
            "" => CodePoints.Of(text),
            " " => Words(text),
            _ => text.Split([separator], ValueLimits.MostItems + 1, StringSplitOptions.None),
        };
        List<object?> parts = [.. found.Take(ValueLimits.MostItems + 1)];
        ValueLimits.CheckList(parts.Count);
        return parts.GetRange(0, parts.FindLastIndex(part => part is not "") + 1);
    }

    public static string Slice(string text, int start, int length)
    {
        var from = start < 0 ? CodePoints.Count(text) + start : start;
        return from < 0 ? "" : CodePoints.Take(text.Substring(CodePoints.Take(text, from).Length), length);
    }

    public static string Truncate(string text, int length, string ending) =>
        CodePoints.Count(text) <= length
            ? text
            : CodePoints.Take(text, Math.Max(0, length) - CodePoints.Count(ending)) + ending;

    public static string TruncateWords(string text, int count, string ending)
    {
        var most = Math.Max(1, count);
        var kept = Word.Matches(text).Cast<Match>().Take(most).ToList();
        var isWhole = kept.Count < most || kept[most - 1].Index + kept[most - 1].Length == text.Length;
        return isWhole ? text : string.Join(" ", kept.Select(word => word.Value)) + ending;
    }

    private static IEnumerable<string> Words(string text) =>
        Word.Matches(text).Cast<Match>().Select(word => word.Value);

    /// <summary>Where a part stands. The empty one stands before each character, and at the end.</summary>
    private static IEnumerable<int> Places(string text, string part)
    {
        for (var from = 0; from <= text.Length; )
        {
            var at = text.IndexOf(part, from, StringComparison.Ordinal);
            if (at < 0)
                yield break;

            yield return at;
            var width = at < text.Length && char.IsSurrogatePair(text, at) ? 2 : 1;
            from = at + (part.Length > 0 ? part.Length : width);
        }
    }

    /// <summary>As in Ruby, a backslash in a replacement can stand for the match, or for the text on either side of it.</summary>
    private static string Expand(string with, string text, int at, string match) =>
        with.IndexOf('\\') < 0 ? with : Backreference.Replace(with, reference => reference.Value[1] switch
                {
                    '\\' => "\\",
                    '&' or '0' => match,
                    '`' => text.Substring(0, at),
                    '\'' => text.Substring(at + match.Length),
                    _ => "",
                });
}
