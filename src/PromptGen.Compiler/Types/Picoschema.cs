using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Expands Picoschema, Dotprompt's short notation, into JSON Schema. JSON Schema itself passes through.</summary>
internal static class Picoschema
{
    private static readonly Regex Key = new(
        @"^(?<name>(?>[^()?]*))(?<optional>\?)?(?>\s*)(\((?<type>.*)\))?(?>\s*)(?<optional>\?)?\z",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture
    );

    private static readonly HashSet<string> JsonTypes =
    [
        "string",
        "number",
        "integer",
        "boolean",
        "null",
        "array",
        "object",
    ];

    private static readonly HashSet<string> JsonKeywords =
    [
        "type",
        "properties",
        "required",
        "additionalProperties",
        "items",
        "enum",
        "description",
        "title",
        "format",
        "default",
        "minimum",
        "maximum",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "pattern",
        "$schema",
        "$id",
        "$defs",
        "definitions",
        "$ref",
        "anyOf",
        "oneOf",
        "allOf",
        "examples",
    ];

    /// <summary>Splits <c>name?(type)</c>. Null if the key has some other form.</summary>
    public static (string Name, bool IsOptional, string? Type)? SplitKey(string key) =>
        key.Length < 2000 && Key.Match(key) is { Success: true } match
            ? (
                match.Groups["name"].Value.TrimEnd(),
                match.Groups["optional"].Success,
                match.Groups["type"].Success ? match.Groups["type"].Value : null
            )
            : null;

    public static DataMap ToJsonSchema(DataNode node)
    {
        if (!IsJsonSchema(node))
            return Expand(node);

        var schema = new DataMap(node.Entries) { Span = node.Span };
        if (node["type"] is null && node["properties"] is not null)
            schema.Add("type", "object");
        return schema;
    }

    // A record can have a field called "type", so one key alone does not settle it.
    public static bool IsJsonSchema(DataNode node) =>
        node["$ref"] is not null
        || node["$schema"] is not null
        || node["anyOf"] is DataList
        || node["oneOf"] is DataList
        || (node["properties"] is DataMap && node["type"]?.Text is null or "object")
        || (
            node["type"]?.Text is { } type
            && JsonTypes.Contains(type)
            && node.Entries.All(entry => JsonKeywords.Contains(entry.Key))
        );

    private static DataMap Expand(DataNode node)
    {
        if (node is DataList)
            throw new ProblemException(
                Problems.FrontMatter(
                    node.Span,
                    "A list is not a type. Write 'name(array): string' for a list, or 'name(enum): [a, b]' for a choice."
                )
            );
        if (node is DataScalar)
        {
            var (type, description) = SplitDescription(node.Text ?? (node.Span.Length > 0 ? "null" : "any"));
            var scalar = TypeNames.ToSchema(type, node.Span);
            scalar.Add("description", description);
            return scalar;
        }

        var properties = new DataMap();
        var required = new List<string>();
        DataNode additional = false;
        foreach (var entry in node.Entries)
        {
            var (name, isOptional, kind) = SplitKey(entry.Key) ?? throw BadKey(entry);
            if (entry.Key == "(*)")
            {
                additional = Expand(entry.Value);
                continue;
            }

            if (name.Length == 0)
                throw BadKey(entry);
            if (properties.Entry(name) is not null)
                throw new ProblemException(
                    Problems.FrontMatter(entry.KeySpan, $"The field '{name}' is declared twice. Remove one.")
                );

            var field = kind is null ? Expand(entry.Value) : ExpandMarked(entry, kind);
            properties.Add(new DataEntry(name, entry.KeySpan.Find(name), isOptional ? OrNull(field) : field));
            if (!isOptional)
                required.Add(name);
        }

        return new DataMap
        {
            { "type", "object" },
            { "properties", properties },
            { "required", required.Count > 0 ? DataList.Of(required) : null },
            { "additionalProperties", additional },
        };
    }

    private static DataMap ExpandMarked(DataEntry entry, string mark)
    {
        var (kind, description) = SplitDescription(mark);
        var field = kind switch
        {
            "array" => new DataMap { { "type", "array" }, { "items", Expand(entry.Value) } },
            "object" => Expand(entry.Value),
            "enum" when entry.Value is DataList { Items.Count: > 0 } => new DataMap { { "enum", entry.Value } },
            "enum" => throw new ProblemException(
                Problems.FrontMatter(entry.KeySpan, $"An enum needs a list of values, as in '{entry.Key}: [a, b]'.")
            ),
            _ => TypeNames.ToSchema(kind, entry.KeySpan),
        };
        field.Add("description", description ?? (kind is "array" or "object" ? null : entry.Value.Text));
        return field;
    }

    private static DataMap OrNull(DataMap field)
    {
        if (field["type"]?.Text is { } type)
            field.Add("type", DataList.Of([type, "null"]));
        else if (field["enum"] is { } values && !values.Items.Any(value => value.IsNull))
            field.Add("enum", new DataList(values.Items.Append(DataScalar.Null)));
        return field;
    }

    // The comma in Dictionary<string, int> does not start the description.
    private static (string Type, string? Description) SplitDescription(string text)
    {
        var depth = 0;
        for (var i = 0; i < text.Length; i++)
        {
            depth +=
                text[i] == '<' ? 1
                : text[i] == '>' ? -1
                : 0;
            if (text[i] == ',' && depth == 0)
                return (text.Substring(0, i).Trim(), text.Substring(i + 1).Trim());
        }

        return (text.Trim(), null);
    }

    private static ProblemException BadKey(DataEntry entry) =>
        new(
            Problems.FrontMatter(
                entry.KeySpan,
                $"'{entry.Key}' is not a field name. Write 'name', 'name?' or 'name(array, description)'; inside {{ }}, put a key that holds a comma in quotes."
            )
        );
}
