using System.Globalization;
using System.Numerics;
using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>Applies .NET's formats to template values, with the same result on every machine.</summary>
internal static class ValueFormatter
{
    /// <summary>Stands for the type of a value that the build could not check.</summary>
    private const string Unchecked = "any";

    /// <param name="value">A template value.</param>
    /// <param name="format">A format.</param>
    /// <param name="cultureName">Null for the invariant culture.</param>
    /// <param name="type">The id of the scalar that the value was made from, where that is another type than its own.</param>
    public static string Format(object? value, string format, string? cultureName, string? type)
    {
        if (value is null || format.Length == 0)
            return ValuePrinter.Print(value);

        var original = type switch
        {
            null or "DateTime" => value,
            Unchecked => Checked(value, format, hasCulture: cultureName is not null),
            _ => RuntimeScalar.Find(type)?.Parse(ValuePrinter.Print(value)) ?? value,
        };
        var culture = CultureOf(cultureName);
        try
        {
            return original switch
            {
                DateValue date => FormatDate(date, format, culture, isClock: type == "DateTime"),
                IFormattable formattable => formattable.ToString(format, culture),
                _ => throw Unsuited(format, "It is neither a number nor a date."),
            };
        }
        catch (Exception fault) when (fault is FormatException or ArgumentOutOfRangeException)
        {
            throw Unsuited(format, "This version of .NET, or the culture's calendar, cannot apply it.");
        }
    }

    private static TemplateFaultException Unsuited(string format, string reason) =>
        new($"the format '{format}' does not suit its value. {reason.TrimEnd('.')}");

    private static string FormatDate(DateValue date, string format, CultureInfo culture, bool isClock)
    {
        // .NET would take a time without an offset for one in the machine's zone.
        var asUtc = DateTime.SpecifyKind(date.Clock, DateTimeKind.Utc);
        return format switch
        {
            "o" or "O" when date.IsDay => date.ToString(),
            "r" or "R" when date.IsDay => date.Clock.ToString("ddd, dd MMM yyyy", CultureInfo.InvariantCulture),
            "U" => DateTime.SpecifyKind(date.Instant, DateTimeKind.Utc).ToString(format, culture),
            "r" or "R" or "u" when isClock => asUtc.ToString(format, culture),
            _ when date.Offset is not null => date.WithOffset().ToString(format, culture),
            _ when FormatRules.Specifiers(format).Contains('z') => asUtc.ToString(format, culture),
            _ => date.Clock.ToString(format, culture),
        };
    }

    /// <summary>Does for a value of type <c>any</c> what the build does for the others.</summary>
    private static object Checked(object value, string format, bool hasCulture)
    {
        var read = value switch
        {
            string text => FromText(text, format),
            DateTime clock => DateValue.From(clock),
            _ => value,
        };
        FormatKind? kind = read switch
        {
            int or long or BigInteger => FormatKind.Whole,
            double => FormatKind.Real,
            decimal => FormatKind.Exact,
            DateValue date => date.IsDay ? FormatKind.Day : FormatKind.Instant,
            DateTime => FormatKind.TimeOfDay,
            TimeSpan => FormatKind.Duration,
            Guid => FormatKind.Uuid,
            _ => null,
        };
        if (kind is { } known && FormatRules.Fault(format, known) is { } fault)
            throw Unsuited(format, fault);
        if (!hasCulture && ValueRules.IsNumber(read) && FormatRules.IsCurrency(format))
            throw Unsuited(format, "A currency needs 'config: { culture: ... }'.");

        return read;
    }

    /// <summary>JSON holds dates, times and ids as text, and a command line holds numbers so too.</summary>
    private static object FromText(string text, string format)
    {
        if (ScalarParser.Day(text) is { } day)
            return DateValue.Day(day);
        if (ScalarParser.Instant(text) is { } instant)
        {
            var clock = ScalarParser.Clock(text)!.Value;
            var hasOffset = clock.Kind != DateTimeKind.Unspecified && text[text.Length - 1] != 'Z';
            return hasOffset ? DateValue.From(instant) : DateValue.From(clock);
        }

        if (RuntimeScalar.Find(typeof(TimeSpan))!.Parse(text) is TimeSpan span)
        {
            var isTimeOfDay =
                span is { Days: 0, Ticks: >= 0 }
                && (format is "t" or "T" || FormatRules.Fault(format, FormatKind.Duration) is not null);
            return isTimeOfDay ? DateTime.MinValue + span : span;
        }

        return (object?)ScalarParser.Uuid(text)
            ?? (object?)ScalarParser.Whole<long>(text)
            ?? (object?)ScalarParser.Exact(text)
            ?? text;
    }

    private static CultureInfo CultureOf(string? name)
    {
        if (name is null)
            return CultureInfo.InvariantCulture;

        try
        {
            // Without culture data, .NET can be set to give the invariant culture under any name.
            var culture = CultureInfo.GetCultureInfo(name);
            return culture.TwoLetterISOLanguageName == CultureInfo.InvariantCulture.TwoLetterISOLanguageName
                ? throw NoSuchCulture(name)
                : culture;
        }
        catch (CultureNotFoundException)
        {
            throw NoSuchCulture(name);
        }
    }

    private static TemplateFaultException NoSuchCulture(string name) =>
        new(
            $"this process has no data for the culture '{name}'. Turn InvariantGlobalization off and install ICU, or remove 'culture' from the prompt"
        );
}
