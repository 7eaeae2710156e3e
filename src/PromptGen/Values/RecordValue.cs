using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>
/// An object or dictionary as a template sees it. The other template values are null, string, bool, int, long,
/// BigInteger, double, decimal, <see cref="DateValue"/> and lists of values.
/// </summary>
internal sealed class RecordValue(string[] names, Func<int, object?> read)
{
    private const int MostNamesScanned = 16;
    private Dictionary<string, int>? _index;
    private object?[]? _kept;

    public string[] Names { get; } = names;

    /// <summary>The members' C# names, which find them too. Null where one has no other name than in JSON.</summary>
    public string?[]? OtherNames { get; init; }

    /// <summary>A dictionary: its keys are data, so they match exactly, and it is false when empty.</summary>
    public bool IsMap { get; init; }

    public bool OmitsNulls { get; init; }

    /// <summary>A dictionary's keys, where they are not all text.</summary>
    public object?[]? Keys { get; init; }

    /// <summary>Gives the index for a key that the dictionary's own comparer finds under another spelling, or -1.</summary>
    public Func<string, int>? FindByComparer { get; init; }

    /// <summary>For a reply that can have several shapes: the index of its own, or -1 for the base type.</summary>
    public int Variant { get; init; } = -1;

    /// <summary>For a reply: whether a field stood in it, be it as null.</summary>
    public Func<int, bool>? IsGiven { get; init; }

    public IEnumerable<KeyValuePair<string, object?>> Members =>
        Names
            .Select((name, index) => new KeyValuePair<string, object?>(name, this[index]))
            .Where(member => member.Value is not null || !OmitsNulls);

    /// <summary>The members, with a dictionary's keys in their own type.</summary>
    public IEnumerable<(object? Key, object? Value)> Entries =>
        Keys?.Select((key, index) => (key, this[index]))
        ?? Members.Select(member => ((object?)member.Key, member.Value));

    /// <summary>A member. A list or an object is converted once, however often a loop reads it.</summary>
    public object? this[int index]
    {
        get
        {
            var value = _kept?[index] ?? read(index);
            if (value is RecordValue or List<object?>)
            {
                _kept ??= new object?[Names.Length];
                _kept[index] = value;
            }

            return value;
        }
    }

    /// <param name="keys">The keys, as template values.</param>
    /// <param name="read">Reads the value at an index.</param>
    /// <param name="findByComparer">See <see cref="FindByComparer"/>.</param>
    public static RecordValue Dictionary(object?[] keys, Func<int, object?> read, Func<string, int>? findByComparer) =>
        new(Array.ConvertAll(keys, ValuePrinter.Print), read)
        {
            IsMap = true,
            Keys = Array.TrueForAll(keys, key => key is string) ? null : keys,
            FindByComparer = findByComparer,
        };

    public static RecordValue Of(IEnumerable<KeyValuePair<string, object?>> members)
    {
        var all = members.ToArray();
        return new RecordValue(Array.ConvertAll(all, member => member.Key), index => all[index].Value) { IsMap = true };
    }

    /// <summary>The same record with each value changed when it is read, and a dictionary's keys too.</summary>
    public RecordValue Converted(Func<object?, object?> convert) =>
        new(IsMap ? Array.ConvertAll(Names, name => (string)convert(name)!) : Names, index => convert(this[index]))
        {
            OtherNames = OtherNames,
            IsMap = IsMap,
            OmitsNulls = OmitsNulls,
            Keys = Keys is null ? null : Array.ConvertAll(Keys, key => convert(key)),
            FindByComparer = FindByComparer,
        };

    /// <summary>The index of a member, or -1. In an object, <c>first_name</c> also finds <c>FirstName</c>.</summary>
    public int IndexOf(string name)
    {
        var exact = IndexOfExact(name);
        if (exact >= 0)
            return exact;

        return IsMap ? FindByComparer?.Invoke(name) ?? -1 : IndexOfLoose(name);
    }

    /// <summary>The first member that has the name in either spelling, as the compiler finds it.</summary>
    public int IndexOfLoose(string name)
    {
        var isMeant = LooseName.MemberLike(name);
        for (var i = 0; i < Names.Length; i++)
        {
            if (isMeant(Names[i]) || (OtherNames?[i] is { } other && isMeant(other)))
                return i;
        }

        return -1;
    }

    /// <summary>The <see cref="OtherNames"/> of a record that is made from this one's members.</summary>
    public string?[]? OtherNamesOf(string[] names) =>
        OtherNames is { } others
            ? Array.ConvertAll(names, name => IndexOfExact(name) is >= 0 and var index ? others[index] : null)
            : null;

    private int IndexOfExact(string name)
    {
        if (Names.Length <= MostNamesScanned)
            return Array.IndexOf(Names, name);

        if (_index is null)
        {
            var index = new Dictionary<string, int>(Names.Length);
            for (var i = Names.Length - 1; i >= 0; i--)
                index[Names[i]] = i;
            _index = index;
        }

        return _index.TryGetValue(name, out var found) ? found : -1;
    }

    /// <summary>A member's value, or null: <c>focus_areas</c> and <c>focusAreas</c> both serve.</summary>
    public object? FindLoose(string name) =>
        (IndexOf(name) is >= 0 and var exact ? exact : IndexOfLoose(name)) is >= 0 and var at ? this[at] : null;
}
