using System.Globalization;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Reads the scalars that both a prompt file and a reply are checked for. Each gives null for a text that is not one.</summary>
internal static class ScalarParser
{
    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static DateTime? Day(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd", Culture, DateTimeStyles.None, out var day) ? day : null;

    public static DateTimeOffset? Instant(string text) =>
        StartsAsIsoDate(text) && DateTimeOffset.TryParse(text, Culture, DateTimeStyles.AssumeUniversal, out var instant)
            ? instant
            : null;

    /// <summary>A time with an offset becomes UTC, and one without stays as it is.</summary>
    public static DateTime? Clock(string text) =>
        StartsAsIsoDate(text) && DateTime.TryParse(text, Culture, DateTimeStyles.AdjustToUniversal, out var clock)
            ? clock
            : null;

    public static Guid? Uuid(string text) => Guid.TryParse(text, out var id) ? id : null;

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, Culture, out var real)
        && !double.IsInfinity(real)
        && !double.IsNaN(real)
            ? real
            : null;

    /// <summary>Null also for a number so small that a decimal would hold it as zero.</summary>
    public static decimal? Exact(string text) =>
        decimal.TryParse(text, NumberStyles.Float, Culture, out var exact) && (exact != 0 || Real(text) == 0)
            ? exact
            : null;

    public static T? Whole<T>(string text)
        where T : struct, IConvertible
    {
        if (Exact(text) is not { } exact || !IsWhole(text, exact))
            return null;

        try
        {
            return (T)Convert.ChangeType(exact, typeof(T), Culture);
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private static bool StartsAsIsoDate(string text) => text.Length >= 10 && text[4] == '-' && text[7] == '-';

    // Parsing rounds 1e-40 to 0 and 4.000...01 to 4, so the digits themselves are compared.
    private static bool IsWhole(string number, decimal parsed)
    {
        static string Digits(string text) =>
            new string([.. text.TakeWhile(c => c is not ('e' or 'E')).Where(char.IsDigit)]).Trim('0');

        return parsed == decimal.Truncate(parsed) && Digits(number) == Digits(parsed.ToString(Culture));
    }
}
