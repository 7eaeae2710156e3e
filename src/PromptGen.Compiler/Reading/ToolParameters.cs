using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Expands a tool's Picoschema into JSON Schema that OpenAI and Anthropic both take. JSON Schema is sent as it is written.</summary>
internal static class ToolParameters
{
    public static DataMap ToJsonSchema(DataNode parameters)
    {
        var schema = Picoschema.ToJsonSchema(parameters);
        return Picoschema.IsJsonSchema(parameters) ? schema : Portable(schema);
    }

    private static DataMap Portable(DataNode schema)
    {
        if (schema["enum"] is DataList values)
            return Choice(schema, values);

        var portable = new DataMap(schema.Entries) { Span = schema.Span };
        if (schema["properties"] is DataMap fields)
            portable.Add(
                "properties",
                new DataMap(fields.Select(field => field with { Value = Portable(field.Value) }))
            );
        if (schema["items"] is DataMap item)
            portable.Add("items", Portable(item));
        if (schema["additionalProperties"] is DataMap other)
            portable.Add("additionalProperties", Portable(other));
        return portable;
    }

    // In strict mode an enum needs a type, and Anthropic refuses a list of types beside it.
    private static DataMap Choice(DataNode schema, DataList values)
    {
        var choices = values.Items.Where(value => !value.IsNull).ToList();
        var isOptional = choices.Count < values.Items.Count || schema["type"] is DataList;
        var required = new DataMap { { "type", TypeOf(choices) }, { "enum", new DataList(choices) } };
        var portable = isOptional
            ? new DataMap { { "anyOf", new DataList([required, new DataMap { { "type", "null" } }]) } }
            : required;
        return new DataMap(portable.Concat(schema.Entries.Where(keyword => keyword.Key is not ("type" or "enum"))));
    }

    private static string? TypeOf(List<DataNode> choices) =>
        choices.Select(choice => (choice as DataScalar)?.Kind).Distinct().ToList() switch
        {
            [ScalarKind.String] => "string",
            [ScalarKind.Number] => "number",
            [ScalarKind.Bool] => "boolean",
            _ => null,
        };
}
