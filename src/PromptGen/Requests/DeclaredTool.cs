using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Settings;

namespace PromptGen.Requests;

/// <summary>Joins what a file declares of a tool with the function that is supplied for it. The words are the file's, and the parameters the function's.</summary>
internal static class DeclaredTool
{
    private const string Description = "description";
    private const string Properties = "properties";

    public static AITool Described(ToolDescriptor declared, AITool supplied)
    {
        if (supplied is not AIFunctionDeclaration function || declared.Schema is not { } parameters)
            return supplied;

        var schema = StandardSchema.Copy(function.JsonSchema);
        var hasWords = AddDescriptions(schema, parameters);
        return hasWords || (declared.Description ?? function.Description) != function.Description
            ? new ChangedTool(
                declared.Description ?? function.Description,
                StandardSchema.ToElement(schema!),
                function.AdditionalProperties
            ).Around(function)
            : supplied;
    }

    /// <summary>How the parameters of each supplied function differ from those that the file declares, if it declares any.</summary>
    public static IEnumerable<string> Mismatches(IEnumerable<ToolDescriptor> declared, IEnumerable<AITool> supplied) =>
        from tool in declared
        join function in supplied.OfType<AIFunctionDeclaration>() on tool.Name equals function.Name
        let written = ParametersOf(tool.Schema)
        let taken = ParametersOf(function.JsonSchema)
        where written.Count > 0 && !AreAlike(written, taken)
        select $"the file declares {tool.Name}({Show(written)}), and the function takes ({Show(taken)})";

    private static bool AddDescriptions(JsonNode? own, JsonElement? declared)
    {
        if (own is not JsonObject schema || declared is not { } words)
            return false;

        var isChanged = words.TextOf(Description) is { } text && schema[Description]?.ToString() != text;
        if (isChanged)
            schema[Description] = words.TextOf(Description);

        foreach (var parameter in words.Find(Properties).Members())
            isChanged |= AddDescriptions((schema[Properties] as JsonObject)?[parameter.Name], parameter.Value);

        return AddDescriptions(schema["items"], words.Find("items")) || isChanged;
    }

    private static Dictionary<string, string?> ParametersOf(JsonElement? schema) =>
        (schema?.Find(Properties))
            .Members()
            .ToDictionary(parameter => parameter.Name, parameter => TypeOf(parameter.Value));

    // .NET lists "string" beside a number's type, where it also reads the number from one.
    private static string? TypeOf(JsonElement parameter) =>
        parameter.TextOf("type")
        ?? parameter.TextsOf("type").Where(type => type != "null").OrderBy(type => type == "string").FirstOrDefault();

    private static bool AreAlike(Dictionary<string, string?> written, Dictionary<string, string?> taken) =>
        written.Count == taken.Count
        && written.All(one =>
            taken.TryGetValue(one.Key, out var type) && (type is null || one.Value is null || type == one.Value)
        );

    private static string Show(Dictionary<string, string?> parameters) =>
        string.Join(", ", parameters.Select(one => $"{one.Key}: {one.Value ?? "any"}"));
}
