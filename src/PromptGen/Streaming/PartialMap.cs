using System.Collections;

namespace PromptGen.Streaming;

/// <summary>An object's members as they were at one time. Their values are made when they are asked for.</summary>
internal sealed class PartialMap<T>(ShownGroup map, int time, Func<PartialValue?, T> read)
    : IReadOnlyDictionary<string, T>
{
    private readonly PartialList<T> _values = new(map, time, read);

    public int Count => _values.Count;

    public IEnumerable<string> Keys => Enumerable.Range(0, Count).Select(index => map.Children[index].Name);

    public IEnumerable<T> Values => _values;

    public T this[string key] =>
        TryGetValue(key, out var value) ? value : throw new KeyNotFoundException($"The key '{key}' has not arrived.");

    public bool ContainsKey(string key) => map.IndexOf(key) is >= 0 and var index && index < Count;

    public bool TryGetValue(string key, out T value)
    {
        var isThere = ContainsKey(key);
        value = isThere ? _values[map.IndexOf(key)] : default!;
        return isThere;
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() =>
        Keys.Zip(_values, (key, value) => new KeyValuePair<string, T>(key, value)).GetEnumerator();

    public override string ToString() => new PartialValue(map, time).ToString();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
