using System.Collections;

namespace PromptGen.Values;

/// <summary>Finds members and items of template values at run time.</summary>
internal static class ValueMembers
{
    public static bool TryGet(object? target, string name, out object? value)
    {
        if (target is RecordValue record && record.IndexOf(name) is >= 0 and var index)
        {
            value = record[index];
            return true;
        }

        value = (target, name) switch
        {
            (IEnumerable or RecordValue { IsMap: true }, "size") or (IEnumerable, "length") => (object)
                ValueRules.Size(target),
            (DateValue date, _) => DatePart(date.Clock, name),
            (DateTime clock, _) => DatePart(clock, name),
            (TimeSpan span, _) => SpanPart(span, name),
            _ => null,
        };
        return value is not null
            || (
                target is IEnumerable and not string
                && int.TryParse(name, out var position)
                && TryGetItem(target, position, out value)
            );
    }

    public static bool TryGetItem(object? target, object? key, out object? value)
    {
        if (target is not IEnumerable || !ValueRules.IsNumber(key))
            return TryGet(target, ValuePrinter.Print(key), out value);

        var position = (int)Math.Max(int.MinValue, Math.Min(int.MaxValue, ValueRules.ToDouble(key)));
        if (target is string text)
        {
            value = CodePoints.At(text, position);
            return value is not null;
        }

        var items = ValueRules.Sequence(target);
        var index = position < 0 ? items.Count + position : position;
        var found = index >= 0 && index < items.Count;
        value = found ? items[index] : null;
        return found;
    }

    /// <summary>As <see cref="TryGetItem"/>, but a dictionary has only its keys, and no <c>size</c>.</summary>
    public static bool TryGetEntry(object? target, object? key, out object? value)
    {
        if (target is not RecordValue record)
            return TryGetItem(target, key, out value);

        var index =
            key is int position && IsPositional(record)
                ? (position < record.Names.Length ? position : -1)
                : record.IndexOf(ValuePrinter.Print(key));
        value = index < 0 ? null : record[index];
        return index >= 0;
    }

    /// <summary>As <see cref="TryGetEntry"/>, and with C#'s names for a size and for the parts of a date.</summary>
    public static bool TryGetProperty(object? target, object? key, out object? value)
    {
        var ownName = key switch
        {
            "Count" or "Length" => "size",
            "DayOfYear" => "day_of_year",
            _ => ValuePrinter.Print(key).ToLowerInvariant(),
        };
        return TryGetEntry(target, key, out value) || TryGet(target, ownName, out value);
    }

    /// <summary>The values at a path of names with dots between them, where a list stands for each of its items.</summary>
    public static IEnumerable<object?> AllAt(object? target, string path) =>
        path.Split(['.'], StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(Leaves(target), (values, name) =>
                values.SelectMany(value => Leaves((value as RecordValue)?.FindLoose(name)))
            );

    /// <summary>The fault for a member that must exist. It lists an object's member names, but no dictionary's values.</summary>
    public static TemplateFaultException Missing(object? target, string name, string path)
    {
        var owner = target switch
        {
            null => "is null, so it has",
            RecordValue => "has",
            IEnumerable and not string => "is a list, and has",
            _ => "is a single value, and has",
        };
        var known = target is RecordValue { Names.Length: > 0 and <= 20 } record
            ? $" (it has {string.Join(", ", record.Names)})"
            : "";
        return new TemplateFaultException($"'{path}' {owner} no member '{name}'{known}", path.Split('.', '[')[0]);
    }

    private static IEnumerable<object?> Leaves(object? value) =>
        value switch
        {
            null => [],
            IEnumerable items and not string => ValueRules.Sequence(items).SelectMany(Leaves),
            _ => [value],
        };

    /// <summary>Whether it is one of .NET's pairs or tuples.</summary>
    private static bool IsPositional(RecordValue record) =>
        !record.IsMap && record.Names is ["Key", "Value"] or ["Item1", ..];

    private static int? DatePart(DateTime clock, string name) =>
        name switch
        {
            "year" => clock.Year,
            "month" => clock.Month,
            "day" => clock.Day,
            "day_of_year" => clock.DayOfYear,
            "hour" => clock.Hour,
            "minute" => clock.Minute,
            "second" => clock.Second,
            "millisecond" => clock.Millisecond,
            _ => null,
        };

    private static object? SpanPart(TimeSpan span, string name) =>
        name switch
        {
            "days" => (object)span.Days,
            "hours" => span.Hours,
            "minutes" => span.Minutes,
            "seconds" => span.Seconds,
            "milliseconds" => span.Milliseconds,
            "total_milliseconds" => span.TotalMilliseconds,
            "total_days" => span.TotalDays,
            "total_hours" => span.TotalHours,
            "total_minutes" => span.TotalMinutes,
            "total_seconds" => span.TotalSeconds,
            _ => null,
        };
}
