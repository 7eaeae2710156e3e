using System.Text.Json;
using System.Text.Json.Nodes;
using PromptGen.Descriptors;
using PromptGen.Schemas;

namespace PromptGen.Replies;

/// <summary>Puts one call's choices into the schema that is sent, as far as services take them.</summary>
internal sealed class SentChoices(OutputDescriptor output)
{
    // OpenAI's documented limits, which are the narrowest. Its 120,000 characters also hold the schema's names.
    private const int MostValues = 1000;
    private const int MostCharacters = 100_000;
    private const int MostValuesOfLongEnum = 250;
    private const int MostCharactersOfLongEnum = 15_000;

    private JsonNode? _root;
    private int _characters;

    private JsonNode Root => _root ??= StandardSchema.Copy(output.Sent)!;

    public JsonElement ToElement() => _root is null ? output.Sent : StandardSchema.ToElement(_root);

    public void Add(string[] path, string[] choices, bool isText)
    {
        var places = (output.IsWrapped ? path.Prepend("value") : path).Aggregate(OptionsOf(Root), (nodes, step) =>
            [.. nodes.SelectMany(node => OptionsOf(Below(node, step)))]
        );
        var characters = choices.Sum(choice => choice.Length);
        var isTaken =
            CountValues(Root) + (choices.Length * places.Count) <= MostValues
            && _characters + (characters * places.Count) <= MostCharacters
            && (choices.Length <= MostValuesOfLongEnum || characters <= MostCharactersOfLongEnum)
            && !choices.Any(choice => choice.Any(next => next is '"' or < ' '));
        if (!isTaken)
            return;

        _characters += characters * places.Count;
        foreach (var place in places.Where(option => option["type"]?.ToString() != "null"))
            Narrow(place, choices, isText);
    }

    private static JsonNode? Below(JsonObject node, string step) =>
        step == ReplyRule.EachItem ? node["items"] : node["properties"]?[step];

    private static int CountValues(JsonNode? node) =>
        node switch
        {
            JsonObject schema => ((schema["enum"] as JsonArray)?.Count ?? 0)
                + schema.Sum(member => CountValues(member.Value)),
            JsonArray items => items.Sum(CountValues),
            _ => 0,
        };

    private static void Narrow(JsonObject place, string[] choices, bool isText)
    {
        var types = place["type"] as JsonArray;

        // No service takes an empty enum.
        if (choices.Length == 0 && types is not null)
            place["type"] = "null";
        else if (choices.Length == 0)
            place["description"] =
                $"{place["description"]} (there is no valid value, so leave out what holds this)".TrimStart();
        if (choices.Length == 0)
            return;

        var values = isText
            ? StandardSchema.Texts(choices)
            : new JsonArray([.. choices.Select(number => JsonNode.Parse(number))]);
        if (types is null)
        {
            place["enum"] = values;
            return;
        }

        // Anthropic refuses an enum beside a list of types.
        place.Remove("type");
        place.Remove("format");
        place["anyOf"] = new JsonArray(
            new JsonObject { ["type"] = types[0]!.ToString(), ["enum"] = values },
            new JsonObject { ["type"] = "null" }
        );
    }

    /// <summary>The plain schemas that a node allows. A definition is copied into its place, since other paths may refer to it too.</summary>
    private List<JsonObject> OptionsOf(JsonNode? node)
    {
        if (node is not JsonObject schema)
            return [];

        if (schema["$ref"]?.ToString() is { } reference)
        {
            schema.Remove("$ref");
            foreach (
                var member in StandardSchema
                    .Copy(output.Sent.GetProperty("$defs").GetProperty(reference.Split('/')[^1]))!
                    .AsObject()
            )
                schema[member.Key] = member.Value?.DeepClone();
        }

        return schema["anyOf"] is JsonArray options ? [.. options.SelectMany(OptionsOf)] : [schema];
    }
}
