using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Compiler.Reading;

/// <summary>Prompty's notation for inputs, outputs and tool parameters: a list of named properties, or a mapping from name to property.</summary>
internal static class PromptyProperties
{
    public static IEnumerable<DataEntry> Of(DataNode? properties) =>
        properties switch
        {
            DataList => properties.Items.Select(item =>
                item["name"] is { Text: { Length: > 0 } name } at
                    ? new DataEntry(name, at.Span.Find(name), item)
                    : throw new ProblemException(
                        Problems.FrontMatter(item.Span, "Each entry of this list needs a 'name'.")
                    )
            ),
            _ when properties?["properties"] is DataList nested => Of(nested),
            _ => properties?.Entries ?? [],
        };

    public static string? KindOf(DataNode property) => (property["kind"] ?? property["type"])?.Text?.ToLowerInvariant();

    public static DataMap ToObjectSchema(DataNode properties, bool requiredByDefault, DataNode? except = null)
    {
        var bound = new HashSet<string>(Of(except).Select(binding => binding.Key));
        var all = Of(properties).Where(property => !bound.Contains(property.Key)).ToList();
        return new DataMap
        {
            { "type", "object" },
            {
                "properties",
                new DataMap(
                    all.Select(property => property with { Value = ToSchema(property.Value, requiredByDefault) })
                )
            },
            {
                "required",
                DataList.Of(
                    all.Where(property =>
                            property.Value["required"] is DataScalar flag ? flag.IsTrue : requiredByDefault
                        )
                        .Select(property => property.Key)
                )
            },
        };
    }

    public static DataMap ToSchema(DataNode property, bool requiredByDefault)
    {
        var kind = KindOf(property) ?? property.Text;
        var schema =
            kind == "object" && property["properties"] is { } members
                ? ToObjectSchema(members, requiredByDefault)
                : new DataMap
                {
                    {
                        "type",
                        kind switch
                        {
                            "string" or "str" => "string",
                            "integer" or "int" => "integer",
                            "number" or "float" or "double" => "number",
                            "boolean" or "bool" => "boolean",
                            "array" or "list" => "array",
                            "object" or "dict" => "object",
                            _ => null,
                        }
                    },
                    { "items", property["items"] is { } item ? ToSchema(item, requiredByDefault) : null },
                    { "enum", property["enumValues"] ?? property["enum"] },
                };
        schema.Add("description", property["description"]?.Text);
        return schema;
    }
}
