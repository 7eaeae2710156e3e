using System.Globalization;

namespace PromptGen.Values;

/// <summary>Maps .NET's scalar types onto the few that templates have.</summary>
internal static class ScalarValues
{
#if NET
    private static readonly string[] TimesOfDay =
    [
        "H:mm",
        "H:mm:ss.FFFFFFF",
        "h:mm tt",
        "h:mm:ss tt",
        "h:mmtt",
        "h tt",
        "htt",
    ];
#endif

    public static bool TryConvert(object? value, out object? converted)
    {
        converted = value switch
        {
            string or bool or int or long or double or decimal or DateValue => value,
            byte or sbyte or short or ushort => Convert.ToInt32(value, CultureInfo.InvariantCulture),
            uint number => (long)number,
            ulong number => (decimal)number,
            // Widening 0.1f directly would print as 0.10000000149011612.
            float number => double.Parse(
                number.ToString("R", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ),
            DateTime time => DateValue.From(time),
            DateTimeOffset time => DateValue.From(time),
#if NET
            DateOnly day => DateValue.Day(day.ToDateTime(default)),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
#endif
            TimeSpan span => span.ToString("c", CultureInfo.InvariantCulture),
            Uri uri => uri.OriginalString,
            char or Guid or Version or Enum => value.ToString(),
            _ => null,
        };
        return converted is not null || value is null;
    }

    /// <summary>A text as the .NET type that a schema's <c>x-type</c> or <c>format</c> names, or null if it is not one.</summary>
    public static object? Parse(string text, string type)
    {
        var culture = CultureInfo.InvariantCulture;
        var isIso = text.Length >= 10 && text[4] == '-' && text[7] == '-';
        return type switch
        {
#if NET
            "date" => DateOnly.TryParseExact(text, "yyyy-MM-dd", culture, DateTimeStyles.None, out var day)
                ? day
                : null,
            "TimeOnly" => TimeOnly.TryParseExact(text, TimesOfDay, culture, DateTimeStyles.None, out var time)
                ? time
                : null,
#else
            "date" => Parse(text, "Day"),
#endif
            "Day" => DateTime.TryParseExact(text, "yyyy-MM-dd", culture, DateTimeStyles.None, out var midnight)
                ? midnight
                : null,
            "date-time" => isIso
            && DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out var instant)
                ? instant
                : null,
            "DateTime" => isIso && DateTime.TryParse(text, culture, DateTimeStyles.AdjustToUniversal, out var clock)
                ? clock
                : null,
            // TimeSpan.Parse would take "36:00:00" and "36" for days.
            "TimeSpan" => text.Count(c => c == ':') == 2 && TimeSpan.TryParseExact(text, "c", culture, out var span)
                ? span
                : null,
            "Version" => Version.TryParse(text, out var version) ? version : null,
            "Guid" => Guid.TryParse(text, out var id) ? id : null,
            "Uri" => Uri.TryCreate(text, UriKind.RelativeOrAbsolute, out var uri) ? uri : null,
            "Char" => text.Length == 1 ? text[0] : null,
            _ => text,
        };
    }

    /// <summary>A number as the .NET type that a schema's <c>x-type</c> names, or null if it does not fit.</summary>
    public static object? Narrow(string number, string type)
    {
        var culture = CultureInfo.InvariantCulture;
        if (type is "Double" or "Single")
        {
            if (
                !double.TryParse(number, NumberStyles.Float, culture, out var real)
                || double.IsInfinity(real)
                || double.IsNaN(real)
            )
                return null;
            return type == "Double" ? real
                : float.IsInfinity((float)real) ? null
                : (object)(float)real;
        }

        if (!decimal.TryParse(number, NumberStyles.Float, culture, out var exact))
            return null;
        if (type == "Decimal")
            return exact;

        try
        {
            return !IsWhole(number, exact)
                ? null
                : Convert.ChangeType(
                    exact,
                    Enum.TryParse<TypeCode>(type, out var code) ? code : TypeCode.Int32,
                    culture
                );
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    // Parsing rounds 1e-40 to 0 and 4.000...01 to 4, so the digits themselves are compared.
    private static bool IsWhole(string number, decimal parsed)
    {
        static string Digits(string text) =>
            new string([.. text.TakeWhile(c => c is not ('e' or 'E')).Where(char.IsDigit)]).Trim('0');

        return parsed == decimal.Truncate(parsed)
            && Digits(number) == Digits(parsed.ToString(CultureInfo.InvariantCulture));
    }
}
