using System.Globalization;

namespace PromptGen.Values;

/// <summary>A date or instant that remembers how it was given, so that it prints the same way on every machine.</summary>
internal sealed record DateValue(DateTime Clock, TimeSpan? Offset, bool IsDay) : IComparable
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";

    /// <summary>The moment, for comparing. A time without a zone counts as UTC.</summary>
    public DateTime Instant => Clock - (Offset ?? TimeSpan.Zero);

    public static DateValue Day(DateTime day) => new(day.Date, null, IsDay: true);

    public static DateValue From(DateTimeOffset value) => new(value.DateTime, value.Offset, IsDay: false);

    public static DateValue From(DateTime value) =>
        value.Kind == DateTimeKind.Local ? From(new DateTimeOffset(value)) : new(value, null, IsDay: false);

    /// <summary>The same day or zone, at another time.</summary>
    public DateValue At(DateTime clock) => this with { Clock = clock, IsDay = IsDay && clock == clock.Date };

    public DateTimeOffset WithOffset() =>
        new(DateTime.SpecifyKind(Clock, DateTimeKind.Unspecified), Offset ?? TimeSpan.Zero);

    /// <summary>Lets Scriban sort dates.</summary>
    int IComparable.CompareTo(object? other) => other is DateValue date ? Instant.CompareTo(date.Instant) : 1;

    public override string ToString()
    {
        if (IsDay)
            return Clock.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

        return Offset is not null
            ? WithOffset().ToString(TimeFormat + "zzz", CultureInfo.InvariantCulture)
            : Clock.ToString(TimeFormat + "K", CultureInfo.InvariantCulture);
    }
}
