using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

internal enum SchemaKind
{
    Any,
    Text,
    Whole,
    Number,
    Bool,
    Array,
    Map,
    Object,
}

/// <summary>A field of an object.</summary>
/// <param name="Name">As the file spells it.</param>
/// <param name="Schema">Its type.</param>
/// <param name="IsRequired">Whether leaving it out is a fault.</param>
/// <param name="HasDefault">Whether leaving it out differs from null.</param>
internal sealed record SchemaField(string Name, Schema Schema, bool IsRequired, bool HasDefault);

/// <summary>One node of a schema that the compiler wrote. Its parts are read when first needed, so it may refer to itself.</summary>
internal sealed class Schema
{
    private readonly Dictionary<string, Schema> _definitions;

    private Schema(JsonElement json, Dictionary<string, Schema> definitions)
    {
        Json = json;
        _definitions = definitions;
        AllowsNull = json.FlagOf(SchemaKeywords.Null);
        ExactType = json.TextOf(SchemaKeywords.Type);
        Discriminator = json.TextOf(SchemaKeywords.Discriminator);
        IsFlags = json.FlagOf(SchemaKeywords.Flags);
        KeepsNulls = json.FlagOf(SchemaKeywords.Class);
        IsAbstract = json.FlagOf(SchemaKeywords.Abstract);
        IsClosed = json.FlagOf(SchemaKeywords.Closed);
        Limits = new SchemaLimits(json);
        Written = json.Find(SchemaKeywords.Written);
        HasLimits = !Limits.IsEmpty;
        Kind = json.TextOf("type") switch
        {
            "string" => SchemaKind.Text,
            "integer" => SchemaKind.Whole,
            "number" => SchemaKind.Number,
            "boolean" => SchemaKind.Bool,
            "array" => SchemaKind.Array,
            "object" when json.Find("additionalProperties")?.ValueKind == JsonValueKind.Object => SchemaKind.Map,
            "object" => SchemaKind.Object,
            _ => SchemaKind.Any,
        };
    }

    public JsonElement Json { get; }

    /// <summary>The definitions of the whole schema, by the references that name them.</summary>
    public IReadOnlyDictionary<string, Schema> Definitions => _definitions;

    public SchemaKind Kind { get; }

    public bool AllowsNull { get; }

    /// <summary>The .NET type of a scalar, where it is not the usual one.</summary>
    public string? ExactType { get; }

    public bool IsFlags { get; }

    /// <summary>Whether an object's null members print as <c>null</c>.</summary>
    public bool KeepsNulls { get; }

    /// <inheritdoc cref="SchemaKeywords.Abstract"/>
    public bool IsAbstract { get; }

    /// <inheritdoc cref="SchemaKeywords.Closed"/>
    public bool IsClosed { get; }

    /// <inheritdoc cref="SchemaKeywords.Hidden"/>
    public bool IsHidden => Json.FlagOf(SchemaKeywords.Hidden);

    public string? Description => Json.TextOf("description");

    /// <summary>A key of <see cref="Definitions"/>, if this only refers to one.</summary>
    public string? Reference => Json.TextOf("$ref");

    public SchemaLimits Limits { get; }

    public bool HasLimits { get; }

    /// <inheritdoc cref="SchemaKeywords.Written"/>
    public JsonElement? Written { get; }

    /// <summary>In the schema of one call: the values that this may have.</summary>
    public CallChoices? OneOf { get; private set; }

    /// <summary>In the schema of one call: the texts that this must quote. With a sibling, it stands on the field and not on its items.</summary>
    public CallQuotes? Quotes { get; private set; }

    /// <summary>The member that says which of <see cref="Variants"/> an object is.</summary>
    public string? Discriminator { get; }

    /// <summary>The definition that this refers to, or else this.</summary>
    public Schema Target
    {
        get => field ??= Reference is { } reference ? _definitions[reference] : this;
        private set;
    }

    /// <summary>The type of an array's items or a map's values.</summary>
    public Schema Item
    {
        get => field ??= Child(Json.GetProperty(Kind == SchemaKind.Map ? "additionalProperties" : "items"));
        private set;
    }

    public string[] Choices => field ??= Json.TextsOf("enum");

    public SchemaField[] Fields
    {
        get => field ??= [.. Json.Find("properties").Members().Select(ReadField)];
        private set;
    }

    public string[] FieldNames => field ??= Array.ConvertAll(Fields, one => one.Name);

    public Utf8Spellings Utf8 => field ??= new(this);

    public (JsonElement Tag, Schema Schema)[] Variants
    {
        get =>
            field ??= [
                .. Json.ItemsOf(SchemaKeywords.Variants)
                    .Select(one =>
                        (
                            one.GetProperty(SchemaKeywords.VariantTag),
                            Child(one.GetProperty(SchemaKeywords.VariantSchema)).Target
                        )
                    ),
            ];
        private set;
    }

    /// <summary>The names that an object of this type can have, in any of its variants.</summary>
    public string[] AllNames =>
        field ??= [
            .. Fields.Concat(Variants.SelectMany(variant => variant.Schema.Fields)).Select(one => one.Name),
            .. Discriminator is null ? [] : new[] { Discriminator },
        ];

    /// <summary>The type of a member, in any variant and any spelling, or null if an object of this type has none such.</summary>
    public Schema? Member(string name)
    {
        if (Kind == SchemaKind.Map)
            return Item;

        var fields = Fields.Concat(Variants.SelectMany(variant => variant.Schema.Fields)).ToList();
        return (
            fields.Find(one => one.Name == name) ?? fields.Find(one => LooseName.MemberLike(name)(one.Name))
        )?.Schema;
    }

    public static Schema Parse(JsonElement root)
    {
        var definitions = new Dictionary<string, Schema>();
        foreach (var definition in root.Find("$defs").Members())
            definitions["#/$defs/" + definition.Name] = new Schema(definition.Value, definitions);
        return new Schema(root, definitions);
    }

    /// <summary>A copy for one call. Only the nodes on the path are new, so a type that also stands elsewhere is not tied there.</summary>
    public Schema With(string[] path, CallChoices choices) => Copy(path, 0, part => part.OneOf = choices);

    /// <inheritdoc cref="With(string[], CallChoices)"/>
    public Schema With(string[] path, CallQuotes quotes) => Copy(path, 0, part => part.Quotes = quotes);

    private Schema Copy(string[] path, int at, Action<Schema> tie)
    {
        var copy = (Schema)MemberwiseClone();
        copy.Target = Reference is null ? copy : Target.Copy(path, at, tie);
        if (Reference is not null)
            return copy;

        if (at == path.Length)
            tie(copy);
        else if (Kind == SchemaKind.Array)
            copy.Item = Item.Copy(path, at + 1, tie);
        else
            (copy.Fields, copy.Variants) = (
                CopyFields(path, at, tie),
                [.. Variants.Select(one => (one.Tag, one.Schema.AsVariant(path, at, tie)))]
            );

        return copy;
    }

    // A default from C# code would pass by the rule, so such a field must be given.
    private SchemaField[] CopyFields(string[] path, int at, Action<Schema> tie) =>
        Array.ConvertAll(Fields, one =>
            one.Name == path[at]
                ? one with
                {
                    Schema = one.Schema.Copy(path, at + 1, tie),
                    IsRequired = one.IsRequired || one.HasDefault,
                }
                : one
        );

    // A type may be among its own variants, whose variants are never read.
    private Schema AsVariant(string[] path, int at, Action<Schema> tie)
    {
        var copy = (Schema)MemberwiseClone();
        (copy.Target, copy.Fields) = (copy, CopyFields(path, at, tie));
        return copy;
    }

    private Schema Child(JsonElement json) => new(json, _definitions);

    private SchemaField ReadField(JsonProperty property)
    {
        var schema = Child(property.Value);
        var isListed = Json.ItemsOf("required").Any(name => name.ValueEquals(property.Name));
        return new SchemaField(property.Name, schema, isListed, property.Value.FlagOf(SchemaKeywords.Default));
    }
}
