using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace PromptGen.Tool.Testing;

/// <summary>How reports spell numbers and a model's text.</summary>
internal static class Figures
{
    private const string Unknown = "unknown";

    public static string Time(TimeSpan? time) =>
        time is not { } known ? Unknown
        : known.TotalSeconds < 1 ? Invariant($"{known.TotalMilliseconds:0} ms")
        : Invariant($"{known.TotalSeconds:0.0} s");

    public static string Number(double? number) => number?.ToString("0", CultureInfo.InvariantCulture) ?? Unknown;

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
