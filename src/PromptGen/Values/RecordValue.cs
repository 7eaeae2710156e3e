using PromptGen.Shared;

namespace PromptGen.Values;

/// <summary>
/// An object or dictionary as a template sees it. The other template values are null, string, bool, int, long,
/// double, decimal, <see cref="DateValue"/> and lists of values.
/// </summary>
internal sealed class RecordValue(string[] names, Func<int, object?> read)
{
    private const int MostNamesScanned = 16;
    private Dictionary<string, int>? _index;

    public string[] Names { get; } = names;

    /// <summary>A dictionary: its keys are data, so they match exactly, and it is false when empty.</summary>
    public bool IsMap { get; init; }

    public bool OmitsNulls { get; init; }

    /// <summary>For a reply that can have several shapes: the index of its own, or -1 for the base type.</summary>
    public int Variant { get; init; } = -1;

    /// <summary>For a reply: whether a field stood in it, be it as null.</summary>
    public Func<int, bool>? IsGiven { get; init; }

    public IEnumerable<KeyValuePair<string, object?>> Members =>
        Names
            .Select((name, index) => new KeyValuePair<string, object?>(name, read(index)))
            .Where(member => member.Value is not null || !OmitsNulls);

    public object? this[int index] => read(index);

    public static RecordValue Of(IEnumerable<KeyValuePair<string, object?>> members)
    {
        var all = members.ToArray();
        return new RecordValue(Array.ConvertAll(all, member => member.Key), index => all[index].Value) { IsMap = true };
    }

    /// <summary>The index of a member, or -1. In an object, <c>first_name</c> also finds <c>FirstName</c>.</summary>
    public int IndexOf(string name)
    {
        var exact = IndexOfExact(name);
        return exact >= 0 || IsMap ? exact : IndexOfLoose(name);
    }

    public int IndexOfLoose(string name) => Array.FindIndex(Names, LooseName.MemberLike(name));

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
}
