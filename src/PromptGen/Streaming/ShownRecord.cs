using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Streaming;

/// <summary>An object with fixed fields. One that may be of a derived type is held back until its type is known.</summary>
internal sealed class ShownRecord(RawValue raw, Schema declared) : ShownGroup(raw)
{
    private Schema? _shape = declared.Discriminator is null ? declared : null;
    private int _searched;

    /// <summary>The index of its derived type, or -1.</summary>
    public int Variant { get; private set; } = -1;

    public override bool IsVisible => _shape is not null;

    /// <summary>The file's spelling of a field's name, or null if none of the type's shapes has it.</summary>
    public string? Spell(string name) =>
        Array.IndexOf(declared.AllNames, name) >= 0 ? name : Array.Find(declared.AllNames, LooseName.MemberLike(name));

    public override bool Grow(Growth growth)
    {
        if (_shape is null && (FindTag() ?? ReadWhole(growth)) is { } variant)
            Become(variant, growth);

        return _shape is not null && base.Grow(growth);
    }

    public override bool IsPartOf(ShownValue other) =>
        other is ShownRecord record && record.Variant == Variant && base.IsPartOf(other);

    protected override (string Name, Schema Schema)? PlaceOf(string key)
    {
        var index = ObjectReader.IndexOf(key, _shape!.Fields);
        var known = index < 0 ? null : _shape.Fields[index];
        return known is null || IndexOf(known.Name) >= 0 ? null : (known.Name, known.Schema);
    }

    private int? FindTag()
    {
        for (; _searched < Raw.Children.Count && Raw.Children[_searched].IsWhole; _searched++)
        {
            var member = Raw.Children[_searched];
            if (member.Name != declared.Discriminator)
                continue;

            var variant = ObjectReader.VariantOf(member.ToJson(), declared);
            if (variant >= 0)
                return variant;
        }

        return null;
    }

    // Only the whole object shows that it has no tag, or one under another spelling.
    private int? ReadWhole(Growth growth)
    {
        if (!Raw.IsWhole)
            return null;

        var reader = new SchemaReader(declared, SchemaUse.Reply);
        var record = reader.Read(Raw.ToJson()) as RecordValue;
        growth.HasMisfit |= record is null || reader.Problems.Count > 0;
        return growth.HasMisfit ? null : record!.Variant;
    }

    private void Become(int variant, Growth growth)
    {
        Variant = variant;
        _shape = variant < 0 ? declared : declared.Variants[variant].Schema;
        if (variant >= 0 && ObjectReader.IndexOf(declared.Discriminator!, _shape.Fields) < 0)
            Add(declared.Discriminator!, new ShownScalar(declared.Variants[variant].Tag), growth);
    }
}
