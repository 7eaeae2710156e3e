using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.Middleware;

/// <summary>Gives the schema that is sent the limits that it only describes, as far as a service documents them.</summary>
internal sealed class LimitedSchema
{
    private static readonly string[] Structure =
    [
        "type",
        "description",
        "title",
        "enum",
        "const",
        "properties",
        "required",
        "additionalProperties",
        "items",
        "anyOf",
        "allOf",
        "$ref",
        "$defs",
    ];

    /// <summary>A grammar for <c>integer</c> alone lets numbers through that these types cannot hold.</summary>
    private static readonly Dictionary<string, (long Least, long? Most)> Ranges = new()
    {
        ["Int32"] = (int.MinValue, int.MaxValue),
        ["Int16"] = (short.MinValue, short.MaxValue),
        ["SByte"] = (sbyte.MinValue, sbyte.MaxValue),
        ["Byte"] = (0, byte.MaxValue),
        ["UInt16"] = (0, ushort.MaxValue),
        ["UInt32"] = (0, uint.MaxValue),
        ["UInt64"] = (0, null),
    };

    private readonly JsonObject _root;
    private readonly Func<string, JsonNode?, bool> _takes;
    private readonly HashSet<JsonObject> _visited = [];

    private LimitedSchema(JsonObject root, Func<string, JsonNode?, bool> takes) => (_root, _takes) = (root, takes);

    /// <summary>Null if the reply's format is not the prompt's own schema.</summary>
    /// <param name="request">The request.</param>
    /// <param name="takes">Whether the service documents a keyword with that value.</param>
    public static JsonObject? Of(PromptRequest request, Func<string, JsonNode?, bool> takes)
    {
        if (
            request.Note.Output is not { } output
            || request.Options.ResponseFormat is not ChatResponseFormatJson { Schema: { } sent } format
            || format.SchemaName != output.Name
        )
            return null;

        // As the providers' clients do, for the parts that a file wrote as JSON Schema of its own.
        var documented = new AIJsonSchemaTransformOptions
        {
            DisallowAdditionalProperties = true,
            ConvertBooleanSchemas = true,
            RequireAllProperties = true,
            TransformSchemaNode = (_, node) => Describe(node, takes),
        };
        var root = JsonObject.Create(AIJsonUtilities.TransformSchema(sent, documented))!;
        new LimitedSchema(root, takes).Visit(
            output.IsWrapped ? root["properties"]?["value"] : root,
            Schema.Parse(output.Schema)
        );
        return root;
    }

    /// <summary>Moves the keywords that the service does not document into the description.</summary>
    private static JsonNode Describe(JsonNode node, Func<string, JsonNode?, bool> takes)
    {
        if (node is not JsonObject schema)
            return node;

        foreach (var (keyword, value) in schema.ToList())
        {
            if (Structure.Contains(keyword) || takes(keyword, value))
                continue;

            schema.Remove(keyword);
            schema["description"] =
                $"{schema["description"]} ({keyword}: {value?.ToJsonString() ?? "null"})".TrimStart();
        }

        return schema;
    }

    /// <summary>The derived type whose tag an object's schema asks for, or else the type itself.</summary>
    private static Schema ShapeOf(JsonObject properties, Schema type)
    {
        var tag = type.Discriminator is { } name ? properties[name]?["enum"]?[0] : null;
        var index = tag is null ? -1 : ObjectReader.VariantOf(JsonElement.Parse(tag.ToJsonString()), type);
        return index < 0 ? type : type.Variants[index].Schema;
    }

    private void Visit(JsonNode? node, Schema declared)
    {
        var type = declared.Target;
        if (node is not JsonObject sent || type.Kind == SchemaKind.Any || !_visited.Add(sent))
            return;

        if (sent["$ref"] is { } reference)
            Visit(_root["$defs"]?[reference.ToString().Split('/')[^1]], type);

        foreach (var option in sent["anyOf"] as JsonArray ?? [])
            Visit(option, type);

        if (sent["properties"] is JsonObject properties)
        {
            foreach (var field in ShapeOf(properties, type).Fields)
                Visit(properties[field.Name], field.Schema);
        }

        if (type.Kind is SchemaKind.Array or SchemaKind.Map)
            Visit(sent[type.Kind == SchemaKind.Array ? "items" : "additionalProperties"], type.Item);
        if (sent["type"] is { } name && name.ToString() != "null" && sent["enum"] is null)
            AddLimits(sent, type);
    }

    private void AddLimits(JsonObject sent, Schema type)
    {
        foreach (var bound in SchemaBound.All)
        {
            if (type.Json.Find(bound.Keyword) is { ValueKind: JsonValueKind.Number } limit)
                Add(sent, bound.Keyword, JsonValue.Create(limit));
        }

        if (type.Json.TextOf("pattern") is { } pattern)
            Add(sent, "pattern", PortablePattern.Of(pattern, isWhole: type.Limits.WholePattern is not null));
        if (type.Kind != SchemaKind.Whole || !Ranges.TryGetValue(type.ExactType ?? "Int32", out var range))
            return;

        if (sent["exclusiveMinimum"] is null)
            Add(sent, "minimum", range.Least);
        if (sent["exclusiveMaximum"] is null)
            Add(sent, "maximum", range.Most);
    }

    private void Add(JsonObject sent, string keyword, JsonNode? value)
    {
        if (value is not null && _takes(keyword, value))
            sent.TryAdd(keyword, value);
    }
}
