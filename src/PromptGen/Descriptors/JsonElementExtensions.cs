using System.Text.Json;

namespace PromptGen.Descriptors;

/// <summary>Reads the optional members of descriptors and schemas.</summary>
internal static class JsonElementExtensions
{
    public static JsonElement? Find(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : null;

    public static string? TextOf(this JsonElement element, string name) =>
        element.Find(name) is { ValueKind: JsonValueKind.String } text ? text.Text() : null;

    public static double? NumberOf(this JsonElement element, string name) =>
        element.Find(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    public static bool FlagOf(this JsonElement element, string name) =>
        element.Find(name)?.ValueKind == JsonValueKind.True;

    public static IEnumerable<JsonElement> ItemsOf(this JsonElement element, string name) =>
        element.Find(name) is { ValueKind: JsonValueKind.Array } array ? array.EnumerateArray() : [];

    public static string[] TextsOf(this JsonElement element, string name) => [.. element.ItemsOf(name).Select(Text)];

    public static IEnumerable<JsonProperty> Members(this JsonElement? element) =>
        element is { ValueKind: JsonValueKind.Object } members ? members.EnumerateObject() : [];

    /// <summary>A JSON string's text, lone surrogates included, which <see cref="JsonElement.GetString"/> refuses.</summary>
    public static string Text(this JsonElement element)
    {
        try
        {
            return element.GetString()!;
        }
        catch (InvalidOperationException) when (element.ValueKind == JsonValueKind.String)
        {
            var raw = element.GetRawText();
            return System.Text.RegularExpressions.Regex.Unescape(raw.Substring(1, raw.Length - 2));
        }
    }
}
