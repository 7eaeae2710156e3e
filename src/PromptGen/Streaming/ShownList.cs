using PromptGen.Parsing;
using PromptGen.Schemas;

namespace PromptGen.Streaming;

internal sealed class ShownList(RawValue raw, Schema schema) : ShownGroup(raw)
{
    protected override (string Name, Schema Schema)? PlaceOf(string key) => (key, schema.Item);

    protected override int CounterpartIn(ShownGroup other, int index) => index < other.Children.Count ? index : -1;
}
