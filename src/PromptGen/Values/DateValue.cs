using System.Globalization;

namespace PromptGen.Values;

/// <summary>A date or instant that remembers how it was given, so that it prints the same way on every machine.</summary>
internal sealed record DateValue(DateTime Clock, TimeSpan? Offset, bool IsDay)
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";

    /// <summary>The moment, for comparing. A time without a zone counts as UTC.</summary>
    public DateTime Instant => Clock - (Offset ?? TimeSpan.Zero);

    public static DateValue Day(DateTime day) => new(day.Date, null, IsDay: true);

    public static DateValue From(DateTimeOffset value) => new(value.DateTime, value.Offset, IsDay: false);

    public static DateValue From(DateTime value) =>
        value.Kind == DateTimeKind.Local ? From(new DateTimeOffset(value)) : new(value, null, IsDay: false);

    public override string ToString()
    {
        if (IsDay)
            return Clock.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

        return Offset is { } offset
            ? new DateTimeOffset(DateTime.SpecifyKind(Clock, DateTimeKind.Unspecified), offset).ToString(
                TimeFormat + "zzz",
                CultureInfo.InvariantCulture
            )
            : Clock.ToString(TimeFormat + "K", CultureInfo.InvariantCulture);
    }
}
