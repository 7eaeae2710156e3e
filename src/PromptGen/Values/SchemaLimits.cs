using System.Text.Json;
using System.Text.RegularExpressions;

namespace PromptGen.Values;

/// <summary>The JSON Schema keywords that narrow a type. Providers refuse most of them, so they are checked here.</summary>
internal static class SchemaLimits
{
    /// <summary>What a value of the right type breaks, or null.</summary>
    public static string? Breach(JsonElement value, JsonElement schema)
    {
        if (
            schema.TextOf("type") != "string"
            && schema.Find("enum") is { } choices
            && !schema.ItemsOf("enum").Any(choice => JsonElement.DeepEquals(choice, value))
        )
            return "expected one of " + choices.GetRawText();

        switch (value.ValueKind)
        {
            case JsonValueKind.Number:
                var number = value.GetDouble();
                return Outside(schema, "minimum", limit => number < limit, "at least")
                    ?? Outside(schema, "maximum", limit => number > limit, "at most")
                    ?? Outside(schema, "exclusiveMinimum", limit => number <= limit, "more than")
                    ?? Outside(schema, "exclusiveMaximum", limit => number >= limit, "less than");
            case JsonValueKind.Array:
                return Outside(
                    schema,
                    "minItems",
                    limit => value.GetArrayLength() < limit,
                    "a number of items of at least"
                )
                    ?? Outside(
                        schema,
                        "maxItems",
                        limit => value.GetArrayLength() > limit,
                        "a number of items of at most"
                    );
            case JsonValueKind.String:
                return Outside(schema, "minLength", limit => CodePoints(value) < limit, "a length of at least")
                    ?? Outside(schema, "maxLength", limit => CodePoints(value) > limit, "a length of at most")
                    ?? (
                        schema.TextOf("pattern") is { } pattern && !Matches(value.Text(), pattern)
                            ? "expected a match of " + pattern
                            : null
                    );
            default:
                return null;
        }
    }

    private static int CodePoints(JsonElement text) => text.Text().Count(c => !char.IsLowSurrogate(c));

    private static bool Matches(string text, string pattern)
    {
        try
        {
            return Regex.IsMatch(text, pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    private static string? Outside(JsonElement schema, string keyword, Func<double, bool> breaks, string wanted) =>
        schema.NumberOf(keyword) is { } limit && breaks(limit)
            ? $"expected {wanted} {ValuePrinter.Print(limit)}"
            : null;
}
