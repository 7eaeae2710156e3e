using System.Globalization;
using System.Text;
using PromptGen.Testing.Running;
using PromptGen.Values;
using static System.FormattableString;

namespace PromptGen.Testing;

/// <summary>How reports spell numbers and a model's text.</summary>
internal static class Figures
{
    private const string Unknown = "unknown";
    private const int LongestExcerpt = 60;

    public static string Time(TimeSpan? time) =>
        time is not { } known ? Unknown
        : known.TotalSeconds < 1 ? Invariant($"{known.TotalMilliseconds:0} ms")
        : Invariant($"{known.TotalSeconds:0.0} s");

    public static string Number(double? number) => number?.ToString("0", CultureInfo.InvariantCulture) ?? Unknown;

    /// <summary>Never rounded to 0% or 100%, so that those mean none and all.</summary>
    public static string Percent(double rate) =>
        Invariant($"{(rate is > 0 and < 1 ? Math.Clamp(rate, 0.001, 0.999) : rate) * 100:0.#}%");

    public static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Word(this Standing standing) => standing.ToString().ToLowerInvariant();

    /// <summary>The start of a text, on one line.</summary>
    public static string Excerpt(string text)
    {
        var line = text.Trim().ReplaceLineEndings(" ");
        return line.Length <= LongestExcerpt ? line : TextCut.Before(line, LongestExcerpt) + "…";
    }

    /// <summary>Spells out what XML cannot hold, and what a terminal would obey.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder();
        foreach (var rune in text.Replace("\r\n", "\n").EnumerateRunes())
        {
            var isUnfit = rune.Value is 0xFFFE or 0xFFFF || (Rune.IsControl(rune) && rune.Value is not ('\n' or '\t'));
            shown.Append(isUnfit ? Invariant($"\\u{rune.Value:x4}") : rune.ToString());
        }

        return shown.ToString();
    }
}
