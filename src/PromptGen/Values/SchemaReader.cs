using System.Globalization;
using System.Text.Json;

namespace PromptGen.Values;

internal enum SchemaUse
{
    /// <summary>Gives .NET scalars, for generated readers to cast.</summary>
    Reply,

    /// <summary>Gives template values.</summary>
    Input,

    /// <summary>As <see cref="Input"/>, but takes 42 for text and "42" for a number, as other tools' formats do.</summary>
    LooseInput,
}

/// <summary>Checks JSON against a schema that the compiler wrote, and converts it. Problems never quote a value.</summary>
internal sealed class SchemaReader(JsonElement root, SchemaUse use)
{
    private const int MostProblems = 50;

    public List<(string Path, string Problem)> Problems { get; } = [];

    public object? Read(JsonElement value, string path = "$") => Read(value, root, path);

    private static string KindOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => "a string",
            JsonValueKind.Number => "a number",
            JsonValueKind.Array => "an array",
            JsonValueKind.Object => "an object",
            JsonValueKind.Null => "null",
            _ => "a boolean",
        };

    private static bool AllowsNull(JsonElement schema) =>
        schema.FlagOf("x-null") || (schema.Find("type") is null && schema.Find("$ref") is null);

    private object? Read(JsonElement value, JsonElement schema, string path)
    {
        if (value.ValueKind == JsonValueKind.Null && schema.FlagOf("x-null"))
            return null;
        if (schema.TextOf("$ref") is { } reference)
            schema = root.GetProperty("$defs").GetProperty(reference.Substring("#/$defs/".Length));

        var before = Problems.Count;
        var result = schema.TextOf("type") switch
        {
            "string" => ReadString(value, schema, path),
            "integer" => ReadNumber(value, schema.TextOf("x-type") ?? "Int32", "a whole number", path),
            "number" => ReadNumber(value, schema.TextOf("x-type") ?? "Double", "a number", path),
            "boolean" => ReadBoolean(value, path),
            "array" => value.ValueKind == JsonValueKind.Array
                ? ReadArray(value, schema, path)
                : Expected("an array", value, path),
            "object" => value.ValueKind == JsonValueKind.Object
                ? ReadObject(value, schema, path)
                : Expected("an object", value, path),
            _ => use == SchemaUse.Reply ? value.Clone() : JsonValues.From(value),
        };

        if (Problems.Count == before && SchemaLimits.Breach(value, schema) is { } breach)
            Fail(path, breach);

        return use != SchemaUse.Reply && ScalarValues.TryConvert(result, out var scalar) ? scalar : result;
    }

    private object? ReadString(JsonElement value, JsonElement schema, string path)
    {
        var isScalar = value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False;
        if (value.ValueKind != JsonValueKind.String && !(isScalar && use == SchemaUse.LooseInput))
            return Expected("a string", value, path);

        var text = isScalar ? value.GetRawText() : value.Text();
        if (schema.Find("enum") is not null)
        {
            // Providers do not promise to keep the case of enum values.
            var choices = schema.ItemsOf("enum").Select(choice => choice.Text()).ToList();
            return choices.Find(choice => choice == text)
                ?? choices.Find(choice => string.Equals(choice, text, StringComparison.OrdinalIgnoreCase))
                ?? Fail(path, "expected one of " + string.Join(", ", choices.Select(choice => $"'{choice}'")));
        }

        var type = schema.TextOf("x-type");
        if (type is null)
            return text;

        return ScalarValues.Parse(text, type)
            ?? Fail(
                path,
                type switch
                {
                    "date" or "Day" => "expected a date such as 2030-01-31",
                    "date-time" or "DateTime" => "expected a time such as 2030-01-31T09:30:00Z",
                    _ => "expected a text that is a valid " + type,
                }
            );
    }

    private object? ReadNumber(JsonElement value, string type, string wanted, string path)
    {
        if (value.ValueKind == JsonValueKind.String && use == SchemaUse.LooseInput)
            return ScalarValues.Narrow(value.Text(), type) ?? Expected(wanted, value, path);

        return value.ValueKind != JsonValueKind.Number
            ? Expected(wanted, value, path)
            : ScalarValues.Narrow(value.GetRawText(), type)
                ?? Fail(path, $"expected {wanted} within the range of {type}");
    }

    private object? ReadBoolean(JsonElement value, string path)
    {
        if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return value.GetBoolean();

        return
            use == SchemaUse.LooseInput
            && value.ValueKind == JsonValueKind.String
            && bool.TryParse(value.Text(), out var flag)
            ? flag
            : Expected("true or false", value, path);
    }

    private List<object?> ReadArray(JsonElement value, JsonElement schema, string path)
    {
        var item = schema.GetProperty("items");
        return value
            .EnumerateArray()
            .Select((element, index) => Read(element, item, $"{path}[{index.ToString(CultureInfo.InvariantCulture)}]"))
            .ToList();
    }

    private RecordValue ReadObject(JsonElement value, JsonElement schema, string path)
    {
        var given = value.EnumerateObject().ToArray();
        if (schema.Find("additionalProperties") is { ValueKind: JsonValueKind.Object } entry)
            return RecordValue.Of(
                given
                    .GroupBy(member => member.Name)
                    .Select(same => new KeyValuePair<string, object?>(
                        same.Key,
                        Read(same.Last().Value, entry, $"{path}.{same.Key}")
                    ))
            );

        var names = new RecordValue(Array.ConvertAll(given, member => member.Name), _ => null);
        var fields = schema.MembersOf("properties").ToArray();
        var values = new object?[fields.Length];
        for (var i = 0; i < fields.Length; i++)
        {
            var at = names.IndexOf(fields[i].Name);
            if (at >= 0)
                values[i] = Read(given[at].Value, fields[i].Value, $"{path}.{fields[i].Name}");
            else if (
                !AllowsNull(fields[i].Value)
                || schema
                    .ItemsOf("required")
                    .Any(name => name.ValueEquals(fields[i].Name) && !fields[i].Value.FlagOf("x-null"))
            )
                Fail($"{path}.{fields[i].Name}", "this required field is missing");
        }

        return new RecordValue(Array.ConvertAll(fields, field => field.Name), index => values[index])
        {
            OmitsNulls = !schema.FlagOf("x-class"),
        };
    }

    private object? Expected(string wanted, JsonElement value, string path) =>
        Fail(path, $"expected {wanted}, found {KindOf(value)}");

    private object? Fail(string path, string problem)
    {
        if (Problems.Count < MostProblems)
            Problems.Add((path, problem));
        return null;
    }
}
