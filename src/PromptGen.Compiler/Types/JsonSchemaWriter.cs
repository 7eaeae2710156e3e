using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

internal enum SchemaStyle
{
    /// <summary>For the runtime's reader, with <c>x-</c> keywords for null and exact .NET types.</summary>
    Runtime,

    /// <summary>For providers' structured output: every field required, null for optional, no keyword that they refuse.</summary>
    Provider,

    /// <summary>For the lock file: no prose, and a named type by its name alone, which is all that the tool can see of it.</summary>
    Contract,
}

/// <summary>Writes types as JSON Schema.</summary>
internal sealed class JsonSchemaWriter
{
    private static readonly HashSet<string?> ProviderFormats =
    [
        "date-time",
        "time",
        "date",
        "duration",
        "email",
        "hostname",
        "ipv4",
        "ipv6",
        "uuid",
    ];

    private readonly SchemaStyle _style;
    private readonly Dictionary<RecordShape, string> _shared = [];
    private readonly Queue<RecordShape> _pending = [];
    private readonly HashSet<RecordShape> _repeated;
    private readonly HashSet<string> _names = [];

    private JsonSchemaWriter(PromptType root, SchemaStyle style)
    {
        _style = style;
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
        var definitions = new DataMap();
        while (writer._pending.Count > 0)
        {
            var shape = writer._pending.Dequeue();
            definitions.Add(writer._shared[shape], writer.WriteRecord(shape, depth: 1));
        }

        schema.Add("$defs", definitions.UnlessEmpty());
        return schema;
    }

    /// <summary>Providers take only an object at the root, so any other reply is asked for as its <c>value</c>.</summary>
    public static PromptType AsObject(PromptType type) =>
        type is RecordType or MapType || type.Keywords?["type"]?.Text == "object"
            ? type with
            {
                IsNullable = false,
            }
            : new RecordType(new RecordShape { Fields = { new Field("value", type) } });

    private DataMap WriteType(PromptType type, int depth)
    {
        var schema = type switch
        {
            { NamedAs: { } name } when _style == SchemaStyle.Contract => new DataMap { { "x-named", name } },
            ScalarType scalar => WriteScalar(scalar.Scalar),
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
            MessagesType or MediaType => new DataMap { { "x-type", type.Display } },
            _ => [],
        };
        return _style == SchemaStyle.Provider ? ForProvider(schema, type) : Annotate(schema, type);
    }

    private DataMap WriteScalar(Scalar scalar) =>
        new()
        {
            { "type", scalar.JsonType },
            { "format", _style == SchemaStyle.Provider ? scalar.Format : null },
            {
                "x-type",
                _style == SchemaStyle.Provider || scalar.Id is "String" or "Int32" or "Double" or "Boolean" ? null
                : scalar == Scalar.Day && _style == SchemaStyle.Contract ? "date"
                : scalar.Id
            },
        };

    private DataMap WriteRecord(RecordShape shape, int depth)
    {
        var required = shape
            .Fields.Where(member => _style == SchemaStyle.Provider || !member.Type.IsNullable)
            .Select(member => member.Name);
        var schema = new DataMap
        {
            { "type", "object" },
            {
                "properties",
                new DataMap(
                    shape.Fields.Select(member => new DataEntry(
                        member.Name,
                        default,
                        WriteType(member.Type, depth + 1)
                    ))
                )
            },
            { "required", _style == SchemaStyle.Contract ? null : DataList.Of(required) },
            { "additionalProperties", _style == SchemaStyle.Provider ? false : (DataNode?)null },
        };
        schema.Flag("x-class", _style == SchemaStyle.Runtime && shape.KeepsNulls);
        return schema;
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
        }

        schema.Flag("x-null", type.IsNullable);
        return schema;
    }

    private static DataMap ForProvider(DataMap schema, PromptType type)
    {
        // A limit that a provider would refuse as a keyword is told to the model in words, and checked on the reply.
        var told = new List<string>();
        foreach (var keyword in type.Keywords?.Entries ?? [])
        {
            if (
                type is AnyType
                || keyword.Key == "enum"
                || (keyword.Key == "format" && ProviderFormats.Contains(keyword.Value.Text))
            )
                schema.Add(keyword with { Key = keyword.Key == "oneOf" ? "anyOf" : keyword.Key });
            else
                told.Add($"{keyword.Key}: {keyword.Value.Text}");
        }

        if (type.IsNullable && schema["$ref"] is not null)
            schema = new DataMap { { "anyOf", new DataList([schema, new DataMap { { "type", "null" } }]) } };
        else if (type.IsNullable && schema["type"]?.Text is { } name)
            schema.Add("type", DataList.Of([name, "null"]));
        if (type.IsNullable && schema["enum"] is { } values && !values.Items.Any(value => value.IsNull))
            schema.Add("enum", new DataList(values.Items.Append(DataScalar.Null)));

        if (schema["$ref"] is null)
            schema.Add(
                "description",
                told.Count == 0 ? type.Description : $"{type.Description} ({string.Join(", ", told)})".TrimStart()
            );
        return schema;
    }
}
