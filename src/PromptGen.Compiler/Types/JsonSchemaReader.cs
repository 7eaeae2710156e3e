using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Reads JSON Schema into types. What C# has no type for, such as a union, becomes <c>any</c> and keeps its keywords.</summary>
internal sealed class JsonSchemaReader(DataNode root)
{
    private static readonly string[] Narrowing =
    [
        "minimum",
        "maximum",
        "exclusiveMinimum",
        "exclusiveMaximum",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "pattern",
        "format",
        "enum",
    ];

    private readonly Dictionary<DataNode, RecordShape> _records = [];
    private int _visits;

    private SchemaConstraints Constraints => field ??= new(Resolve);

    public static PromptType Read(DataNode schema) => new JsonSchemaReader(schema).Read(schema, 0);

    private PromptType Read(DataNode schema, int depth)
    {
        _visits++;
        if (depth > Limits.Nesting || _visits > Limits.DataNodes)
            throw new ProblemException(Problems.TooDeep(SpanOf(schema), "The schema"));

        var types = TypeNamesOf(schema);
        var listsNull = types.Remove("null");
        var options = OptionsOf(schema);
        var solid = options?.Where(option => option["type"]?.Text != "null").ToList();
        var isNullable = listsNull || IsMarkedNullable(schema) || solid?.Count < options?.Count;

        var wrapped = WrappedBy(schema, types.Count == 0 ? solid : null);
        var type =
            wrapped is not null ? Read(wrapped, depth + 1)
            : types.Count > 1 || options is not null ? Opaque(schema)
            : ReadOne(schema, types.FirstOrDefault(), depth);
        return type with
        {
            IsNullable = type.IsNullable || isNullable,
            Description = schema["description"]?.Text ?? type.Description,
            Constraints = wrapped is not null
                ? Constraints.OfWrapper(schema, type.Constraints, Narrowing)
                : type.Constraints ?? (type is EnumType ? null : Constraints.OfTyped(schema)),
        };
    }

    /// <summary>What a schema refers to, or its only option.</summary>
    private DataNode? WrappedBy(DataNode schema, List<DataNode>? options) =>
        schema["$ref"] is { } reference ? Resolve(reference)
        : options is [var only] ? only
        : null;

    private static List<string> TypeNamesOf(DataNode schema) =>
        schema["type"] switch
        {
            DataList many => [.. many.Items.Select(type => type.Text ?? "null")],
            { } one => [one.Text ?? "null"],
            null => [],
        };

    private static IReadOnlyList<DataNode>? OptionsOf(DataNode schema) =>
        (schema["anyOf"] ?? schema["oneOf"] ?? schema["allOf"])?.Items;

    private static bool IsMarkedNullable(DataNode schema) =>
        schema[SchemaKeywords.Null] is not null
        || schema["nullable"]?.IsTrue == true
        || schema["enum"]?.Items.Any(value => value.IsNull) == true;

    private static string? ExactTypeOf(DataNode schema) =>
        schema[SchemaKeywords.Type]?.Text
        ?? (schema["format"]?.Text is "date" or "date-time" ? schema["format"]!.Text : null);

    private static DataMap? KeywordsOf(DataNode schema, string? exact) =>
        new DataMap(
            schema.Entries.Where(entry => Narrowing.Contains(entry.Key) && entry.Value.Text != exact + "")
        ).UnlessEmpty();

    private Scalar FindScalar(DataNode schema, string jsonType, string? exact) =>
        Scalar.All.FirstOrDefault(known => known.JsonType == jsonType && known.Id == exact)
        ?? Scalar.All.FirstOrDefault(known => known.JsonType == jsonType)
        ?? throw new ProblemException(
            Problems.UnknownType(
                SpanOf(schema["type"]!),
                jsonType,
                ["string", "integer", "number", "boolean", "array", "object"]
            )
        );

    private PromptType ReadOne(DataNode schema, string? type, int depth)
    {
        if (schema[SchemaKeywords.Named] is { } name)
            return new NamedType(name.Text ?? "", name.Span.File is null ? SpanOf(schema) : name.Span);

        var values = (schema["enum"]?.Items ?? (schema["const"] is { } only ? [only] : []))
            .Where(value => !value.IsNull)
            .ToList();
        if (values.Count > 0 && values.TrueForAll(value => value is DataScalar { Kind: ScalarKind.String }))
            return new EnumType(EnumShape.Of(values.Select(value => value.Text!)));
        if (values.Count > 0 && values.TrueForAll(value => value is DataScalar { Kind: ScalarKind.Number }))
            type ??= values.TrueForAll(value => ((DataScalar)value).Number % 1 == 0) ? "integer" : "number";

        var exact = ExactTypeOf(schema);
        var keywords = KeywordsOf(schema, exact);
        return (type ?? (schema["properties"] is null ? null : "object")) switch
        {
            null when exact == "messages" => new MessagesType(),
            null when exact == "media" => new MediaType(),
            null => Opaque(schema),
            "array" => new ListType(schema["items"] is DataMap items ? Read(items, depth + 1) : PromptType.Any)
            {
                Keywords = keywords,
            },
            "object" => ReadObject(schema, depth),
            var scalar => new ScalarType(FindScalar(schema, scalar, exact))
            {
                Keywords = keywords,
                IsFloat = exact == Scalar.Double.Id,
            },
        };
    }

    private PromptType ReadObject(DataNode schema, int depth)
    {
        var properties = schema["properties"]?.Entries ?? [];
        var additional = schema["additionalProperties"];
        if (properties.Count == 0 && additional is DataMap entry)
            return new MapType(PromptType.String, Read(entry, depth + 1));
        var isOpen =
            properties.Count == 0
            && additional is not DataScalar { IsTrue: false }
            && schema[SchemaKeywords.Class] is null;
        if (depth > 0 && (additional is DataMap || isOpen))
            return Opaque(schema);

        if (!_records.TryGetValue(schema, out var shape))
        {
            _records[schema] = shape = new RecordShape { KeepsNulls = schema[SchemaKeywords.Class] is not null };
            var required = new HashSet<string?>(schema["required"]?.Items.Select(name => name.Text) ?? []);
            foreach (var property in properties)
            {
                var type = Read(property.Value, depth + 1);
                shape.Fields.Add(
                    new Field(
                        property.Key,
                        type with
                        {
                            IsNullable =
                                type.IsNullable
                                || (!required.Contains(property.Key) && property.Value[SchemaKeywords.Default] is null),
                        }
                    )
                    {
                        Span = property.KeySpan,
                        OtherName = property.Value[SchemaKeywords.Property]?.Text,
                    }
                );
            }

            ReadVariants(schema, shape, depth);
        }

        return new RecordType(shape);
    }

    private void ReadVariants(DataNode schema, RecordShape shape, int depth)
    {
        shape.Discriminator = schema[SchemaKeywords.Discriminator]?.Text ?? shape.Discriminator;
        shape.IsAbstract = schema[SchemaKeywords.Abstract] is not null;
        foreach (var variant in schema[SchemaKeywords.Variants]?.Items ?? [])
        {
            if (variant[SchemaKeywords.VariantSchema] is { } own && Read(own, depth + 1) is RecordType record)
                shape.Variants.Add(new Variant(variant[SchemaKeywords.VariantTag] as DataScalar, record.Shape));
        }
    }

    private AnyType Opaque(DataNode schema) =>
        PromptType.Any with
        {
            Constraints = Constraints.OfOpaque(schema),
            Keywords =
                new DataMap(
                    schema.Entries.Where(entry =>
                        entry.Key is not ("description" or SchemaKeywords.Null or SchemaKeywords.Property)
                    )
                ).UnlessEmpty()
                    is { } kept
                && !kept.ToString().Contains("\"$ref\"")
                    ? kept
                    : null,
        };

    private DataNode Resolve(DataNode reference)
    {
        var steps = (reference.Text ?? "").Split('/');
        var target =
            steps[0] != "#"
                ? null
                : steps
                    .Skip(1)
                    .Aggregate((DataNode?)root, (node, step) => node?[step.Replace("~1", "/").Replace("~0", "~")]);
        return target
            ?? throw new ProblemException(
                new Problem(
                    Rule.UnknownType,
                    SpanOf(reference),
                    $"The reference '{reference.Text}' leads nowhere. It must point into this schema, as '#/$defs/name' does."
                )
            );
    }

    private Span SpanOf(DataNode node) =>
        node.Span.File is not null ? node.Span : FirstSpan(root) ?? new SourceFile("schema", "schema", "").Start;

    private static Span? FirstSpan(DataNode node) =>
        node.Span.File is not null
            ? node.Span
            : node
                .Entries.Select(entry => entry.KeySpan.File is not null ? entry.KeySpan : FirstSpan(entry.Value))
                .FirstOrDefault(span => span is not null);
}
