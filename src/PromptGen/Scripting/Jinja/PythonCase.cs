using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Unicode's full case mapping, as in Python. .NET maps only one character to one.</summary>
internal static class PythonCase
{
    /// <summary>Each word is a letter, then its upper case.</summary>
    private const string Special =
        "ßSS ŉʼN ǰJ\u030c ΐΙ\u0308\u0301 ΰΥ\u0308\u0301 ևԵՒ ẖH\u0331 ẗT\u0308 ẘW\u030a ẙY\u030a ẚAʾ "
        + "ὐΥ\u0313 ὒΥ\u0313\u0300 ὔΥ\u0313\u0301 ὖΥ\u0313\u0342 ᾲᾺΙ ᾳΑΙ ᾴΆΙ ᾶΑ\u0342 ᾷΑ\u0342Ι ᾼΑΙ ῂῊΙ "
        + "ῃΗΙ ῄΉΙ ῆΗ\u0342 ῇΗ\u0342Ι ῌΗΙ ῒΙ\u0308\u0300 ΐΙ\u0308\u0301 ῖΙ\u0342 ῗΙ\u0308\u0342 "
        + "ῢΥ\u0308\u0300 ΰΥ\u0308\u0301 ῤΡ\u0313 ῦΥ\u0342 ῧΥ\u0308\u0342 ῲῺΙ ῳΩΙ ῴΏΙ ῶΩ\u0342 ῷΩ\u0342Ι "
        + "ῼΩΙ ﬀFF ﬁFI ﬂFL ﬃFFI ﬄFFL ﬅST ﬆST ﬓՄՆ ﬔՄԵ ﬕՄԻ ﬖՎՆ ﬗՄԽ ıI ſS µΜ";

    /// <summary>Four digraphs, each in upper, title and lower case.</summary>
    private const string Digraphs = "ǄǅǆǇǈǉǊǋǌǱǲǳ";

    private static readonly Dictionary<char, string> Uppers = Special
        .Split(' ')
        .ToDictionary(word => word[0], word => word.Substring(1));

    public static string Upper(string text) =>
        IsAscii(text) ? text.ToUpperInvariant() : string.Concat(CodePoints.Of(text).Select(UpperOf));

    public static string Lower(string text) => IsAscii(text) ? text.ToLowerInvariant() : Recase(text, (_, _) => false);

    public static string Capitalize(string text) =>
        text.Length > 0 && IsAscii(text)
            ? char.ToUpperInvariant(text[0]) + text.Substring(1).ToLowerInvariant()
            : Recase(text, (_, index) => index == 0);

    /// <summary>The method <c>title()</c>, for which any character without case ends a word.</summary>
    public static string Title(string text) => Recase(text, (all, index) => index == 0 || !HasCase(all[index - 1]));

    /// <summary>The filter <c>title</c>, for which white space, a hyphen or an opening bracket does.</summary>
    public static string TitleWords(string text) => Regex.Replace(text, @"[^-\s\x1c-\x1f({\[<]+", word =>
        {
            var first = CodePoints.Take(word.Value, 1);
            return Upper(first) + Lower(word.Value.Substring(first.Length));
        });

    private static bool IsAscii(string text)
    {
#if NET
        return System.Text.Ascii.IsValid(text);
#else
        return text.All(unit => unit < 128);
#endif
    }

    private static string Recase(string text, Func<string[], int, bool> startsWord)
    {
        var all = CodePoints.Of(text).ToArray();
        return string.Concat(all.Select((one, index) => startsWord(all, index) ? TitleOf(one) : LowerAt(all, index)));
    }

    private static string UpperOf(string character) =>
        character[0] switch
        {
            // Three rows of Greek vowels with an iota below, which becomes a letter of its own.
            >= '\u1f80' and <= '\u1faf' and var vowel => (char)("ἈἨὨ"[(vowel - 0x1f80) / 16] + (vowel % 8)) + "Ι",
            var letter => Uppers.TryGetValue(letter, out var upper) ? upper : character.ToUpperInvariant(),
        };

    private static string TitleOf(string character)
    {
        var digraph = Digraphs.IndexOf(character[0]);
        if (digraph >= 0)
            return Digraphs.Substring((digraph / 3 * 3) + 1, 1);

        // Georgian has capitals, and starts no word with one.
        if (character[0] is >= '\u10d0' and <= '\u10ff')
            return character;

        var upper = UpperOf(character);
        return upper.Substring(0, character.Length) + upper.Substring(character.Length).ToLowerInvariant();
    }

    private static string LowerAt(string[] all, int index) =>
        all[index] switch
        {
            "İ" => "i\u0307",
            "Σ" when HasLetterBeside(all, index, -1) && !HasLetterBeside(all, index, 1) => "ς",
            var other => other.ToLowerInvariant(),
        };

    private static bool HasLetterBeside(string[] all, int index, int step)
    {
        var at = index + step;
        while (at >= 0 && at < all.Length && StandsWithinWords(all[at]))
            at += step;

        return at >= 0 && at < all.Length && HasCase(all[at]);
    }

    private static bool StandsWithinWords(string character) =>
        character is "'" or "." or ":" or "’"
        || CharUnicodeInfo.GetUnicodeCategory(character, 0)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.ModifierLetter
                or UnicodeCategory.ModifierSymbol
                or UnicodeCategory.Format;

    private static bool HasCase(string character) =>
        CharUnicodeInfo.GetUnicodeCategory(character, 0) <= UnicodeCategory.TitlecaseLetter;
}
