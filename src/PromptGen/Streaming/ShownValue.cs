using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Streaming;

/// <summary>What may be shown of a value. It is only added to, and can be read as it was at any earlier time.</summary>
internal abstract class ShownValue
{
    /// <summary>Whether enough is known to say that it is there.</summary>
    public abstract bool IsVisible { get; }

    /// <summary>Whether it says more than that it is there.</summary>
    public abstract bool HasContent { get; }

    public static ShownValue Of(RawValue raw, Schema schema) =>
        (raw.Kind, schema.Target.Kind) switch
        {
            (RawKind.Text, SchemaKind.Text) when IsFreeText(schema.Target) => new ShownText(raw),
            (RawKind.Array, SchemaKind.Array) => new ShownList(raw, schema.Target),
            (RawKind.Object, SchemaKind.Map) => new ShownMap(raw, schema.Target),
            (RawKind.Object, SchemaKind.Object) => new ShownRecord(raw, schema.Target),
            _ => new ShownScalar(raw, schema),
        };

    /// <summary>Takes in what has arrived since the last call.</summary>
    /// <returns>Whether it is whole.</returns>
    public abstract bool Grow(Growth growth);

    /// <summary>Whether another value has all that this one has.</summary>
    public abstract bool IsPartOf(ShownValue other);

    public abstract void Write(JsonBuilder json, int time);

    private static bool IsFreeText(Schema schema) =>
        schema.Choices.Length == 0 && schema.OneOf is null && schema.ExactType is null && !schema.IsFlags;
}
