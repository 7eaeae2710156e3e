using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>Rewrites the compiler's schemas, whose <c>x-</c> keywords only the runtime knows, as parts of one standard JSON Schema.</summary>
/// <param name="isOfInputs">Inputs may have no members but their fields. Answers lack the members that are never written.</param>
internal sealed class StandardSchema(bool isOfInputs)
{
    private const string Definitions = "#/$defs/";

    private static readonly JsonDocumentOptions Deep = new() { MaxDepth = 512 };

    // A model reads the schema as text, in which escapes cost tokens.
    private static readonly JsonSerializerOptions Plain = new()
    {
        MaxDepth = Deep.MaxDepth,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly Dictionary<string, string> Formats = new()
    {
        ["date"] = "date",
        ["Day"] = "date",
        ["date-time"] = "date-time",
        ["DateTime"] = "date-time",
        ["Guid"] = "uuid",
        ["Int64"] = "int64",
        ["email"] = "email",
        ["url"] = "uri",
        ["base64"] = "byte",
    };

    private readonly JsonObject _definitions = [];
    private readonly Dictionary<string, Dictionary<string, string>> _namesByDefinitions = [];
    private Dictionary<string, string> _names = [];

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    public static JsonNode? Copy(JsonElement value) => JsonNode.Parse(value.GetRawText(), documentOptions: Deep);

    /// <summary>A new node that allows what any of the options does.</summary>
    public static JsonNode AnyOf(IEnumerable<JsonNode> options)
    {
        var different = new List<JsonNode>();
        foreach (var option in options)
        {
            if (!different.Exists(known => JsonNode.DeepEquals(known, option)))
                different.Add(option.DeepClone());
        }

        return different is [var only] ? only : new JsonObject { ["anyOf"] = new JsonArray([.. different]) };
    }

    /// <summary>Rewrites one schema. Its definitions are kept for <see cref="Finish"/>, under names that no other schema's have.</summary>
    public JsonObject Of(Schema root)
    {
        var own = root.Json.Find("$defs")?.GetRawText() ?? "";
        if (_namesByDefinitions.TryGetValue(own, out var known))
        {
            _names = known;
            return Write(root);
        }

        _namesByDefinitions[own] = _names = root.Definitions.Keys.ToDictionary(reference => reference, Reserve);
        foreach (var definition in root.Definitions)
            _definitions[_names[definition.Key]] = Write(definition.Value);
        return Write(root);
    }

    public JsonElement Finish(JsonObject root)
    {
        if (_definitions.Count > 0)
            root["$defs"] = _definitions;
        return ToElement(root);
    }

    public static JsonElement ToElement(JsonNode schema) => JsonElement.Parse(schema.ToJsonString(Plain), Deep);

    private static JsonObject OrNull(JsonObject schema)
    {
        if (schema["enum"] is not null || schema["$ref"] is not null || schema["anyOf"] is not null)
            return new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };

        if (schema["type"] is JsonValue type)
            schema["type"] = Texts([type.GetValue<string>(), "null"]);
        return schema;
    }

    private static JsonObject WriteKeywords(Schema schema)
    {
        var written = new JsonObject();
        foreach (var keyword in schema.Json.EnumerateObject().Where(keyword => IsCopied(keyword.Name)))
            written[keyword.Name] = Copy(keyword.Value);

        if (Formats.TryGetValue(schema.Limits.Format ?? schema.ExactType ?? "", out var format))
            written["format"] = format;
        if (schema.Limits.WholePattern is { } pattern)
            written["pattern"] = $"^(?:{pattern})$";
        if (schema.Limits.Denied is { } denied)
            written["not"] = new JsonObject { ["enum"] = Copy(denied) };
        if (schema.IsFlags)
            written.Remove("enum");
        return written;
    }

    private static bool IsCopied(string keyword) =>
        !keyword.StartsWith(SchemaKeywords.Prefix, StringComparison.Ordinal)
        && keyword
            is not (
                "$defs"
                or "$ref"
                or "description"
                or "properties"
                or "required"
                or "items"
                or "additionalProperties"
            );

    /// <summary>How to write a value, where no keyword says it.</summary>
    private static string? FormOf(Schema schema) =>
        schema.IsFlags ? "one or more of these, with commas between: " + string.Join(", ", schema.Choices)
        : schema is { Kind: SchemaKind.Text, ExactType: { } type } && !Formats.ContainsKey(type)
            ? RuntimeScalar.Find(type)?.Wanted
        : null;

    private string Reserve(string reference)
    {
        var wanted = reference.Substring(Definitions.Length);
        var name = wanted;
        for (var number = 2; _definitions.ContainsKey(name); number++)
            name = $"{wanted}{number}";
        _definitions[name] = null;
        return name;
    }

    private JsonObject Write(Schema schema)
    {
        var written = schema.AllowsNull ? OrNull(WriteBare(schema)) : WriteBare(schema);
        var prose = schema.Description;
        if ((FormOf(schema) is { } form ? $"{prose} ({form})".TrimStart() : prose) is { } description)
            written["description"] = description;
        return written;
    }

    private JsonObject WriteBare(Schema schema)
    {
        if (schema.Reference is { } reference)
            return new JsonObject { ["$ref"] = Definitions + _names[reference] };
        if (ContentReader.SchemaOf(schema) is { } content)
            return JsonNode.Parse(content)!.AsObject();
        if (schema.Discriminator is { } discriminator)
            return WriteVariants(schema, discriminator);
        if (schema.Kind == SchemaKind.Object)
            return WriteObject(schema, tag: null);

        var written = WriteKeywords(schema);
        if (schema.Kind is SchemaKind.Array or SchemaKind.Map)
            written[schema.Kind == SchemaKind.Array ? "items" : "additionalProperties"] = Write(schema.Item);
        return written;
    }

    private JsonObject WriteVariants(Schema schema, string discriminator)
    {
        var options = schema
            .Variants.Select(variant => WriteObject(variant.Schema, (discriminator, variant.Tag)))
            .ToList();
        if (!schema.IsAbstract)
            options.Add(WriteObject(schema, tag: null));
        return new JsonObject { ["anyOf"] = new JsonArray([.. options]) };
    }

    private JsonObject WriteObject(Schema schema, (string Name, JsonElement Value)? tag)
    {
        var properties = new JsonObject();
        var required = new List<string>();
        if (tag is var (name, value))
        {
            var type = value.ValueKind == JsonValueKind.Number ? "integer" : "string";
            properties[name] = new JsonObject { ["type"] = type, ["enum"] = new JsonArray(Copy(value)) };
            required.Add(name);
        }

        foreach (var one in schema.Fields.Where(one => one.Name != tag?.Name && (isOfInputs || !one.Schema.IsHidden)))
        {
            properties[one.Name] = Write(one.Schema);
            if (one.IsRequired)
                required.Add(one.Name);
        }

        var written = WriteKeywords(schema);
        written["properties"] = properties;
        written["required"] = Texts(required);
        if (isOfInputs)
            written["additionalProperties"] = false;
        return written;
    }
}
