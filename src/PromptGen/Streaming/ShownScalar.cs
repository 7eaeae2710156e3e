using System.Text.Json;
using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Streaming;

/// <summary>A value of which a part would mislead, such as a number or a date. It is shown once it is whole and fits.</summary>
internal sealed class ShownScalar : ShownValue
{
    private readonly RawValue? _raw;
    private readonly Schema? _schema;
    private JsonElement? _json;

    public ShownScalar(RawValue raw, Schema schema) => (_raw, _schema) = (raw, schema);

    /// <summary>The tag of a derived type, as the schema spells it.</summary>
    public ShownScalar(JsonElement tag) => (_json, Value) = (tag, JsonValues.From(tag));

    /// <summary>As generated readers take it.</summary>
    public object? Value { get; private set; }

    public override bool IsVisible => _json is not null;

    public override bool HasContent => Value is not null;

    private string Spelling =>
        field ??= JsonPrinter.Print(
            _schema is null
                ? Value
                : new SchemaReader(_schema, new(JsonSource.Reply, ReadAs.GivenFields)).Read(_json!.Value),
            indent: 0
        );

    public override bool Grow(Growth growth)
    {
        if (IsVisible || !_raw!.IsWhole)
            return IsVisible;

        var reader = new SchemaReader(_schema!, SchemaUse.Reply);
        var json = _raw.ToJson();
        Value = reader.Read(json);
        _json = reader.Problems.Count == 0 ? json : null;
        growth.HasMisfit |= !IsVisible;
        return IsVisible;
    }

    public override bool IsPartOf(ShownValue other) =>
        other is ShownScalar scalar
        && (JsonValues.AreEqual(_json!.Value, scalar._json!.Value) || Spelling == scalar.Spelling);

    public override void Write(JsonBuilder json, int time) => json.WriteLiteral(Spelling);
}
