using PromptGen.Compiler.Data;
using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Types;

/// <summary>Keeps a schema to what OpenAI and Anthropic both document for structured output.</summary>
internal static class ProviderSchema
{
    private static readonly HashSet<string?> Formats =
    [
        "date-time",
        "time",
        "date",
        "duration",
        "email",
        "hostname",
        "ipv4",
        "ipv6",
        "uuid",
    ];

    /// <summary>Adds a type's keywords, null and description to the schema of its bare type.</summary>
    public static DataMap Complete(DataMap schema, PromptType type, string? defaultText)
    {
        // A limit that a provider would refuse as a keyword is told to the model in words, and checked on the reply.
        var told = new List<string?> { FormOf(type) };
        foreach (var keyword in KeywordsOf(type))
        {
            if (IsSent(keyword, type))
                schema.Add(keyword with { Key = keyword.Key == "oneOf" ? "anyOf" : keyword.Key });
            else
                told.Add(InWords(keyword));
        }

        told.Add(defaultText is null ? null : "default: " + defaultText);
        var limits = string.Join(", ", told.OfType<string>());
        var isReference = schema["$ref"] is not null;
        var prose = type.Description ?? (isReference ? null : type.OwnShape?.Description);
        var description = limits.Length == 0 ? prose : $"{prose} ({limits})".TrimStart();

        // A reference may have no other keyword beside it.
        schema =
            type.IsNullable ? OrNull(schema)
            : isReference && description is not null ? AnyOf([schema])
            : schema;
        schema.Add("description", description);
        return schema;
    }

    public static DataMap AnyOf(IEnumerable<DataNode> options) => new() { { "anyOf", new DataList(options) } };

    /// <summary>How many places in a schema allow more than one type.</summary>
    public static int CountUnions(DataNode schema) =>
        (schema["anyOf"] is DataList || schema["type"] is DataList ? 1 : 0)
        + schema.Items.Concat(schema.Entries.Select(entry => entry.Value)).Sum(CountUnions);

    // The keywords of 'any' are all that the file wrote, unless that has a reference, which only its constraints resolve.
    private static IEnumerable<DataEntry> KeywordsOf(PromptType type)
    {
        var constraints = type.Constraints?.Where(entry => entry.Key != SchemaConstraints.Definitions) ?? [];
        return type is AnyType ? type.Keywords ?? constraints : (type.Keywords?.Entries ?? []).Concat(constraints);
    }

    private static bool IsSent(DataEntry keyword, PromptType type) =>
        !keyword.Key.StartsWith("x-", StringComparison.Ordinal)
        && (
            type is AnyType
            || keyword.Key == "enum"
            || (keyword.Key == "format" && Formats.Contains(keyword.Value.Text))
        );

    private static string? InWords(DataEntry keyword) =>
        keyword.Key switch
        {
            SchemaKeywords.Denied => "none of: " + keyword.Value,
            SchemaKeywords.Filled => "not blank",
            _ when keyword.Key.StartsWith("x-", StringComparison.Ordinal) => null,
            _ => $"{keyword.Key}: {keyword.Value.Text ?? keyword.Value.ToString()}",
        };

    private static string? FormOf(PromptType type) =>
        type switch
        {
            EnumType { Shape: { IsFlags: true } flags } => "one or more of these, with commas between: "
                + string.Join(", ", flags.Values.Select(value => value.Text)),
            ScalarType scalar => scalar.Scalar.Form,
            _ => null,
        };

    private static DataMap OrNull(DataMap schema)
    {
        var nothing = new DataMap { { "type", "null" } };
        if (schema["anyOf"] is DataList options)
        {
            var hasNull = options.Items.Any(option => option["type"]?.Text == "null");
            return hasNull ? schema : new DataMap(schema) { { "anyOf", new DataList([.. options.Items, nothing]) } };
        }

        // Anthropic refuses an enum beside a list of types.
        if (schema["enum"] is { } values)
            return AnyOf([
                new DataMap(schema) { { "enum", new DataList(values.Items.Where(value => !value.IsNull)) } },
                nothing,
            ]);
        if (schema["$ref"] is not null)
            return AnyOf([schema, nothing]);
        if (schema["type"]?.Text is { } name)
            schema.Add("type", DataList.Of([name, "null"]));
        return schema;
    }
}
