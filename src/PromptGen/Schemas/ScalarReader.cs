using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Parsing;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>Reads text, enum values, numbers and bools for a <see cref="SchemaReader"/>.</summary>
internal static class ScalarReader
{
    /// <summary>The number or bool that a reply has put in quotes, or else the value as it is.</summary>
    public static JsonElement Unquote(SchemaReader reader, JsonElement value, Schema schema)
    {
        if (!reader.Use.IsReply || value.ValueKind != JsonValueKind.String)
            return value;

        var literal = schema.Kind switch
        {
            SchemaKind.Whole or SchemaKind.Number when value.Text().Trim() is var text && IsPlainNumber(text, schema) =>
                text,
            SchemaKind.Bool when bool.TryParse(value.Text(), out var flag) => flag ? "true" : "false",
            _ => null,
        };
        reader.HasRepaired |= literal is not null;
        return literal is null ? value : JsonElement.Parse(literal);
    }

    public static object? Read(SchemaReader reader, JsonElement value, Schema schema) =>
        schema.Kind switch
        {
            SchemaKind.Text => ReadText(reader, value, schema),
            SchemaKind.Whole => ReadNumber(reader, value, schema.ExactType ?? "Int32", "a whole number"),
            SchemaKind.Number => ReadReal(reader, value, schema),
            _ => ReadBool(reader, value),
        };

    /// <summary>The index of the one choice that a text names, or -1. Providers do not promise to keep even its case.</summary>
    public static int Choose(IReadOnlyList<string> choices, string text, bool isLoose)
    {
        List<int> Where(Func<string, bool> matches) =>
            [.. Enumerable.Range(0, choices.Count).Where(index => matches(choices[index]))];

        var found = Where(choice => choice == text);
        if (found.Count == 0)
            found = Where(choice => string.Equals(choice, text, StringComparison.OrdinalIgnoreCase));
        if (found.Count == 0 && isLoose && LooseName.Of(text.Trim()) is var loose)
            found = Where(choice => LooseName.Of(choice) == loose);
        return found.Select(index => choices[index]).Distinct().Count() == 1 ? found[0] : -1;
    }

    public static string Quoted(IEnumerable<string> choices) =>
        string.Join(", ", choices.Select(choice => $"'{choice}'"));

    // As a whole number, "1.000" is one in some countries and a thousand in others.
    private static bool IsPlainNumber(string text, Schema schema) =>
        JsonNumber.IsOne(text) && !(schema.Kind == SchemaKind.Whole && text.EndsWith(".000", StringComparison.Ordinal));

    private static object? ReadText(SchemaReader reader, JsonElement value, Schema schema)
    {
        var isOtherScalar = value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False;
        if (value.ValueKind != JsonValueKind.String && !(isOtherScalar && reader.Use.Source == JsonSource.LooseInput))
            return reader.Expected("a string", value);

        var text = isOtherScalar ? value.GetRawText() : value.Text();
        reader.IsIrregular |= schema.IsFlags || schema.ExactType is not null;
        if (schema.IsFlags)
            return ReadFlags(reader, text, schema);
        if (schema.Choices.Length > 0)
            text = ReadChoice(reader, text, schema) ?? text;

        return schema.ExactType is { } type && RuntimeScalar.Find(type) is { } scalar
            ? scalar.Parse(text) ?? reader.Fail("expected " + scalar.Wanted)
            : text;
    }

    // An input prints as its enum would.
    private static string ReadFlags(SchemaReader reader, string text, Schema schema)
    {
        var flags = text.Split(',').Select(flag => ReadChoice(reader, flag.Trim(), schema)).ToList();
        return reader.Use.IsForCode ? string.Join(",", flags) : string.Join(", ", schema.Choices.Intersect(flags));
    }

    private static string? ReadChoice(SchemaReader reader, string text, Schema schema)
    {
        if (Array.IndexOf(schema.Choices, text) >= 0)
            return text;

        var index = Choose(schema.Choices, text, isLoose: reader.Use.IsForCode);
        if (index < 0)
            return (string?)reader.Fail("expected one of " + CallChoices.Listed(schema.Choices, text));

        reader.HasRepaired |= schema.Choices[index] != text;
        return schema.Choices[index];
    }

    private static object? ReadReal(SchemaReader reader, JsonElement value, Schema schema)
    {
        var number = ReadNumber(reader, value, schema.ExactType ?? "Double", "a number");
        return number is double real && schema.ExactType is null && reader.Use.Result == ReadAs.WholeTemplateValues
            ? WholeNumbers.IfWhole(real)
            : number;
    }

    private static object? ReadNumber(SchemaReader reader, JsonElement value, string type, string wanted)
    {
        if (type == "Int32" && value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var plain))
            return plain;

        reader.IsIrregular |= type != "Double";
        var scalar = RuntimeScalar.Find(type) ?? RuntimeScalar.Find(typeof(int))!;
        if (value.ValueKind == JsonValueKind.String && reader.Use.Source == JsonSource.LooseInput)
            return scalar.Parse(value.Text()) ?? reader.Expected(wanted, value);

        return value.ValueKind != JsonValueKind.Number
            ? reader.Expected(wanted, value)
            : scalar.Parse(value.GetRawText()) ?? reader.Fail($"expected {wanted} within the range of {type}");
    }

    private static object? ReadBool(SchemaReader reader, JsonElement value)
    {
        if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return value.GetBoolean();

        return
            reader.Use.Source == JsonSource.LooseInput
            && value.ValueKind == JsonValueKind.String
            && bool.TryParse(value.Text(), out var flag)
            ? flag
            : reader.Expected("true or false", value);
    }
}
