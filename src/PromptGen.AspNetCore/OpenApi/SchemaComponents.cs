using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace PromptGen.AspNetCore.OpenApi;

/// <summary>Puts JSON Schemas among a document's components, where OpenAPI's references can reach them.</summary>
internal sealed class SchemaComponents(OpenApiDocument document)
{
    private const string Definitions = "#/$defs/";
    private const string Components = "#/components/schemas/";

    /// <summary>Adds a schema and its <c>$defs</c>, under names that no other component has, and gives a reference to it.</summary>
    public IOpenApiSchema Add(string wantedName, JsonObject schema)
    {
        var name = Reserve(wantedName);
        var definitions = schema["$defs"]?.AsObject() ?? [];
        schema.Remove("$defs");
        var names = definitions.ToDictionary(one => Definitions + one.Key, one => Reserve($"{name} {one.Key}"));
        foreach (var (key, definition) in definitions)
            Schemas[names[Definitions + key]] = Parse(Relocate(definition!, names));
        Schemas[name] = Parse(Relocate(schema, names));
        return new OpenApiSchemaReference(name, document);
    }

    /// <summary>Adds a schema that all prompts share, unless it is there.</summary>
    public IOpenApiSchema AddOnce(string name, string schema)
    {
        if (!Schemas.ContainsKey(name))
            Schemas[name] = Parse(JsonNode.Parse(schema)!);
        return new OpenApiSchemaReference(name, document);
    }

    public OpenApiSchema Parse(JsonNode schema) =>
        OpenApiModelFactory.Parse<OpenApiSchema>(
            schema.ToJsonString(),
            OpenApiSpecVersion.OpenApi3_1,
            document,
            out _,
            OpenApiConstants.Json
        ) ?? throw new InvalidOperationException("A prompt's schema could not be read as OpenAPI.");

    private IDictionary<string, IOpenApiSchema> Schemas
    {
        get
        {
            document.Components ??= new OpenApiComponents();
            return document.Components.Schemas ??= new Dictionary<string, IOpenApiSchema>();
        }
    }

    private static JsonNode Relocate(JsonNode node, Dictionary<string, string> names)
    {
        if (node is JsonObject schema && schema["$ref"] is JsonValue old && names.TryGetValue($"{old}", out var name))
            schema["$ref"] = Components + name;

        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        foreach (var child in children.OfType<JsonNode>())
            Relocate(child, names);
        return node;
    }

    // OpenAPI allows only ASCII in a component's name, and client generators make a class of it.
    private string Reserve(string wanted)
    {
        var words = string.Concat(wanted.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var stem = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        var name = stem;
        for (var number = 2; Schemas.ContainsKey(name); number++)
            name = $"{stem}{number}";
        Schemas[name] = new OpenApiSchema();
        return name;
    }
}
