using System.Collections.Concurrent;
using PromptGen.Parsing;
using PromptGen.Schemas;

namespace PromptGen.Streaming;

internal sealed class ShownMap(RawValue raw, Schema schema) : ShownGroup(raw)
{
    private readonly ConcurrentDictionary<string, int> _indexes = new(concurrencyLevel: 1, capacity: 3);

    public override int IndexOf(string name) => _indexes.TryGetValue(name, out var index) ? index : -1;

    protected override (string Name, Schema Schema)? PlaceOf(string key) =>
        _indexes.ContainsKey(key) ? null : (key, schema.Item);

    protected override void Add(string name, ShownValue child, Growth growth)
    {
        _indexes[name] = Children.Count;
        base.Add(name, child, growth);
    }
}
