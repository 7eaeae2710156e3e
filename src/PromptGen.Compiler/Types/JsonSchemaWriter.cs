using PromptGen.Compiler.Data;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

internal enum SchemaStyle
{
    /// <summary>For the runtime's reader, with <c>x-</c> keywords for null and exact .NET types.</summary>
    Runtime,

    /// <summary>For providers' structured output: every field required, null for optional, no keyword that they refuse.</summary>
    Provider,

    /// <summary>As <see cref="Runtime"/>, with the <see cref="PromptType.Constraints"/> that a reply is held to.</summary>
    Reply,

    /// <summary>As <see cref="Provider"/>, without the constraints that version 0.2.0 left out.</summary>
    FormerProvider,

    /// <summary>For the lock file: no prose, and a named type by its name alone, which is all that the tool can see of it.</summary>
    Contract,
}

/// <summary>Writes types as JSON Schema.</summary>
internal sealed class JsonSchemaWriter
{
    private readonly SchemaStyle _style;
    private readonly Dictionary<RecordShape, string> _shared = [];
    private readonly Queue<RecordShape> _pending = [];
    private readonly HashSet<RecordShape> _repeated;
    private readonly HashSet<string> _names = [];
    private readonly bool _hasConstraints;

    /// <summary>What the constraints refer to.</summary>
    private readonly DataMap _referred = [];

    private JsonSchemaWriter(PromptType root, SchemaStyle style)
    {
        _hasConstraints = style is SchemaStyle.Provider or SchemaStyle.Reply;
        _style = style switch
        {
            SchemaStyle.Reply => SchemaStyle.Runtime,
            SchemaStyle.FormerProvider => SchemaStyle.Provider,
            _ => style,
        };
        if (style == SchemaStyle.Provider)
            _referred = new DataMap(
                root.Reach().SelectMany(type => type.Constraints?[SchemaConstraints.Definitions]?.Entries ?? [])
            );

        _names.UnionWith(_referred.Select(entry => entry.Key));
        _repeated =
        [
            .. root.Reach()
                .OfType<RecordType>()
                .GroupBy(record => record.Shape)
                .Where(uses => uses.Skip(1).Any())
                .Select(uses => uses.Key),
        ];
    }

    public static DataMap Write(PromptType type, SchemaStyle style)
    {
        var writer = new JsonSchemaWriter(type, style);
        var schema = writer.WriteType(type, depth: 0);
        var definitions = new DataMap(writer._referred);
        while (writer._pending.Count > 0)
        {
            var shape = writer._pending.Dequeue();
            var definition = writer.WriteRecord(shape, depth: 1);
            definition.Add("description", writer._style == SchemaStyle.Provider ? shape.Description : null);
            definitions.Add(writer._shared[shape], definition);
        }

        schema.Add("$defs", definitions.UnlessEmpty());
        return schema;
    }

    /// <summary>Providers take only an object at the root, so any other reply is asked for as its <c>value</c>.</summary>
    public static PromptType AsObject(PromptType type) =>
        IsWrapped(type)
            ? new RecordType(new RecordShape { Fields = { new Field("value", type) } })
            : type with
            {
                IsNullable = false,
            };

    public static bool IsWrapped(PromptType type) =>
        type is not (RecordType { Shape.Variants.Count: 0 } or MapType) && type.Keywords?["type"]?.Text != "object";

    private DataMap WriteType(PromptType type, int depth, string? defaultText = null)
    {
        var schema = type switch
        {
            { NamedAs: { } name } when _style == SchemaStyle.Contract => new DataMap { { SchemaKeywords.Named, name } },
            ScalarType scalar => WriteScalar(
                scalar.Scalar,
                isImplied: scalar.Scalar.IsImplied && !(scalar.IsFloat && _style == SchemaStyle.Runtime)
            ),
            EnumType { Shape.IsFlags: true } when _style == SchemaStyle.Provider => new DataMap
            {
                { "type", "string" },
            },
            EnumType choice => new DataMap
            {
                { "type", "string" },
                { "enum", DataList.Of(choice.Shape.Values.Select(value => value.Text)) },
            },
            ListType list => new DataMap { { "type", "array" }, { "items", WriteType(list.Item, depth + 1) } },
            MapType map => new DataMap
            {
                { "type", "object" },
                { "additionalProperties", WriteType(map.Value, depth + 1) },
            },
            RecordType record when depth > 0 && (_repeated.Contains(record.Shape) || depth > Limits.Nesting / 2) =>
                Reference(record.Shape),
            RecordType record => WriteRecord(record.Shape, depth),
            MessagesType or MediaType => new DataMap { { SchemaKeywords.Type, type.Display } },
            _ => [],
        };
        return _style == SchemaStyle.Provider
            ? ProviderSchema.Complete(schema, _hasConstraints ? type : type with { Constraints = null }, defaultText)
            : Annotate(schema, type);
    }

    private DataMap WriteScalar(Scalar scalar, bool isImplied) =>
        new()
        {
            { "type", scalar.JsonType },
            { "format", _style == SchemaStyle.Provider ? scalar.Format : null },
            {
                SchemaKeywords.Type,
                _style == SchemaStyle.Provider || isImplied ? null
                : scalar == Scalar.Day && _style == SchemaStyle.Contract ? "date"
                : scalar.Id
            },
        };

    private DataMap WriteRecord(RecordShape shape, int depth)
    {
        var variants = shape.Variants.FindAll(variant => variant.Tag is not null);
        if (variants.Count > 0 && _style == SchemaStyle.Provider)
        {
            var options = variants.Select(variant => WriteTagged(variant, shape.Discriminator, depth));
            return ProviderSchema.AnyOf(shape.IsAbstract ? options : options.Append(WriteFields(shape, depth)));
        }

        var schema = WriteFields(shape, depth);
        if (variants.Count > 0)
        {
            DataNode Write(Variant variant) =>
                new DataMap
                {
                    { SchemaKeywords.VariantTag, variant.Tag },
                    { SchemaKeywords.VariantSchema, WriteType(new RecordType(variant.Shape), depth + 1) },
                };
            schema.Add(SchemaKeywords.Discriminator, shape.Discriminator);
            schema.Add(SchemaKeywords.Variants, new DataList(variants.Select(Write)));
            schema.Flag(SchemaKeywords.Abstract, shape.IsAbstract);
        }

        return schema;
    }

    private DataMap WriteTagged(Variant variant, string discriminator, int depth)
    {
        var tag = new DataMap
        {
            { "type", variant.Tag!.Kind == ScalarKind.Number ? "integer" : "string" },
            { "enum", new DataList([variant.Tag]) },
        };
        var schema = WriteFields(variant.Shape, depth);
        var properties = new DataMap([
            new DataEntry(discriminator, default, tag),
            .. schema["properties"]!.Entries.Where(entry => entry.Key != discriminator),
        ]);
        schema.Add("properties", properties);
        schema.Add("required", DataList.Of(properties.Select(entry => entry.Key)));
        schema.Add("description", variant.Shape.Description);
        return schema;
    }

    private DataMap WriteFields(RecordShape shape, int depth)
    {
        var required = shape
            .Fields.Where(member => _style == SchemaStyle.Provider || member.IsRequired)
            .Select(member => member.Name);
        var schema = new DataMap
        {
            { "type", "object" },
            { "properties", new DataMap(shape.Fields.Select(member => WriteField(shape, member, depth))) },
            { "required", _style == SchemaStyle.Contract ? null : DataList.Of(required) },
            { "additionalProperties", _style == SchemaStyle.Provider ? false : (DataNode?)null },
        };
        schema.Flag(SchemaKeywords.Class, _style == SchemaStyle.Runtime && shape.KeepsNulls);
        schema.Flag(SchemaKeywords.Closed, _style == SchemaStyle.Runtime && shape.IsClosed);
        return schema;
    }

    private DataEntry WriteField(RecordShape owner, Field member, int depth)
    {
        var schema = WriteType(member.Type, depth + 1, member.Clr.DefaultText);
        schema.Flag(SchemaKeywords.Default, _style == SchemaStyle.Runtime && member.Clr.Absence == Absence.Default);
        schema.Flag(SchemaKeywords.Hidden, _style == SchemaStyle.Runtime && member.IsHidden);
        schema.Add(SchemaKeywords.Property, _style == SchemaStyle.Runtime ? owner.OtherNameOf(member) : null);
        return new DataEntry(member.Name, default, schema);
    }

    private DataMap Reference(RecordShape shape)
    {
        if (!_shared.TryGetValue(shape, out var name))
        {
            var wanted = new string([
                .. (shape.ClrName?.Split('<')[0].Split('.', ':').Last() ?? "").Where(c =>
                    c < 128 && char.IsLetterOrDigit(c)
                ),
            ]);
            _shared[shape] = name = Names.Unique(wanted.Length > 0 ? wanted : "Item", _names);
            _pending.Enqueue(shape);
        }

        return new DataMap { { "$ref", "#/$defs/" + name } };
    }

    private DataMap Annotate(DataMap schema, PromptType type)
    {
        if (_style == SchemaStyle.Runtime)
        {
            foreach (
                var keyword in type.Keywords?.Entries.Where(entry => type is not AnyType || entry.Key == "enum") ?? []
            )
                schema.Add(keyword);
            schema.Add("description", type.Description ?? type.OwnShape?.Description);
            schema.Add(SchemaKeywords.Written, _hasConstraints ? type.Constraints : null);
        }

        schema.Flag(SchemaKeywords.Flags, type is EnumType { Shape.IsFlags: true } && _style == SchemaStyle.Runtime);
        schema.Flag(SchemaKeywords.Null, type.IsNullable);
        return schema;
    }
}
