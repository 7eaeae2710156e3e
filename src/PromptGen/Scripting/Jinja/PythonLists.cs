using System.Globalization;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Jinja's filters on lists and dictionaries.</summary>
internal static class PythonLists
{
    private static readonly Comparer<object?> Order = Comparer<object?>.Create(PythonOperators.Compare);

    /// <summary>Items as a text, a tuple or a list, whichever they came from.</summary>
    public static object Like(object? source, IEnumerable<object?> items) =>
        source switch
        {
            string => string.Concat(items),
            TupleValue => new TupleValue(items),
            _ => items.ToList(),
        };

    public static List<object?> Range(long start, long stop, long step)
    {
        if (step == 0)
            throw new TemplateFaultException("a range or a slice has a step of 0");

        var count = Math.Max(0, (stop - start + step - Math.Sign(step)) / step);
        ValueLimits.CheckList(count);
        return [.. Enumerable.Range(0, (int)count).Select(index => WholeNumbers.Fit(start + (index * step)))];
    }

    public static object? Slice(object? source, long? start, long? stop, long step)
    {
        if (source is null)
            return null;

        var items = ValueRules.Sequence(source);
        var (low, high) = step < 0 ? (-1, items.Count - 1) : (0, items.Count);
        long Within(long? index, int absent) =>
            index is { } given ? Math.Max(low, Math.Min(high, given < 0 ? given + items.Count : given)) : absent;

        var indexes = Range(Within(start, step < 0 ? high : low), Within(stop, step < 0 ? low : high), step);
        return Like(source, indexes.Select(index => items[(int)index!]));
    }

    /// <summary>What a dotted path leads to, or the item itself if there is no path.</summary>
    public static object? Attribute(object? item, object? path) =>
        path is null
            ? item
            : ValuePrinter
                .Print(path)
                .Split('.')
                .Aggregate(item, (target, name) =>
                    ValueMembers.TryGetEntry(target, name, out var value) ? value : null
                );

    /// <summary>What an item is sorted or told apart by. Several paths have commas between them.</summary>
    public static Func<object?, object?> Key(object? paths, bool caseSensitive)
    {
        object? Of(object? item, string? path)
        {
            var value = Attribute(item, path);
            return value is string text && !caseSensitive ? PythonCase.Lower(text) : value;
        }

        var all = paths is null ? [null] : (string?[])ValuePrinter.Print(paths).Split(',');
        return item => all.Length == 1 ? Of(item, all[0]) : all.Select(path => Of(item, path)).ToList();
    }

    public static List<object?> Sort(List<object?> items, Func<object?, object?> key, bool reverse) =>
        [.. reverse ? items.OrderByDescending(key, Order) : items.OrderBy(key, Order)];

    public static List<object?> Unique(List<object?> items, Func<object?, object?> key) =>
        [.. items.GroupBy(item => Identity(key(item))).Select(same => same.First())];

    public static List<object?> Pairs(object? value) =>
        [.. (value as RecordValue)?.Entries.Select(entry => new TupleValue([entry.Key, entry.Value])) ?? []];

    // 1, 1.0, 1.00 and True are one value.
    private static string Identity(object? key) =>
        PythonNumbers.Of(key) switch
        {
            double real => JsonPrinter.Print(WholeNumbers.IfWhole(real), 0),
            decimal exact => exact.ToString("0.############################", CultureInfo.InvariantCulture),
            var other => JsonPrinter.Print(other, 0),
        };
}
