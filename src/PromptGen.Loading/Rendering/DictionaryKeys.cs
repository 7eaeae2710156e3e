using PromptGen.Values;

namespace PromptGen.Loading.Rendering;

/// <summary>An input is checked as JSON, in which a dictionary has no comparer and only text for keys. This gives both back.</summary>
internal static class DictionaryKeys
{
    /// <param name="read">The checked value.</param>
    /// <param name="given">What the caller gave.</param>
    public static object? Restore(object? read, object? given) =>
        (read, given) switch
        {
            (List<object?> items, List<object?> originals) when items.Count == originals.Count => items
                .Select((item, index) => Restore(item, originals[index]))
                .ToList(),
            (RecordValue record, RecordValue original) => Restore(record, original),
            _ => read,
        };

    private static RecordValue Restore(RecordValue read, RecordValue given)
    {
        var hasSameKeys = read.IsMap && read.Names.SequenceEqual(given.Names);
        object? Member(int index) =>
            read[index] is (RecordValue or List<object?>) and var inner
                ? Restore(inner, given.FindLoose(read.Names[index]))
                : read[index];

        return new RecordValue(read.Names, Member)
        {
            IsMap = read.IsMap,
            OmitsNulls = read.OmitsNulls,
            Keys = hasSameKeys ? given.Keys : null,
            FindByComparer = hasSameKeys ? given.FindByComparer : null,
        };
    }
}
