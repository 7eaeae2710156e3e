using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>The JSON Schema keywords that narrow a type. Providers refuse most of them, so they are checked here.</summary>
internal sealed class SchemaLimits(JsonElement schema)
{
    private readonly SchemaBound[] _bounds =
    [
        .. SchemaBound.All.Where(bound => schema.Find(bound.Keyword)?.ValueKind == JsonValueKind.Number),
    ];

    private readonly SchemaPattern? _pattern = schema.TextOf("pattern") is { } pattern
        ? new SchemaPattern(pattern, isWhole: schema.FlagOf(SchemaKeywords.WholePattern))
        : null;

    private readonly JsonElement? _allowed = schema.TextOf("type") == "string" ? null : schema.Find("enum");
    private readonly bool _mustBeFilled = schema.FlagOf(SchemaKeywords.Filled);

    /// <inheritdoc cref="SchemaKeywords.Denied"/>
    public JsonElement? Denied { get; } = schema.Find(SchemaKeywords.Denied);

    /// <inheritdoc cref="SchemaKeywords.Format"/>
    public string? Format { get; } = schema.TextOf(SchemaKeywords.Format);

    /// <summary>The pattern, if it must match the whole text.</summary>
    public string? WholePattern => schema.FlagOf(SchemaKeywords.WholePattern) ? _pattern?.ToString() : null;

    public bool IsEmpty =>
        _bounds.Length == 0
        && _pattern is null
        && _allowed is null
        && Denied is null
        && !_mustBeFilled
        && Format is null;

    /// <summary>What a value of the right type breaks, or null. <paramref name="text"/> is a text as it was read, in an enum's own spelling.</summary>
    public string? Breach(JsonElement value, string? text) =>
        ChoiceBreach(value, text)
        ?? BoundBreach(value)
        ?? (value.ValueKind == JsonValueKind.String ? TextBreach(value) : null);

    private static int? SizeOf(JsonElement value, Measure measure) =>
        (measure, value.ValueKind) switch
        {
            (Measure.Length, JsonValueKind.String) => SchemaBound.LengthOf(value.Text()),
            (Measure.Items, JsonValueKind.Array) => value.GetArrayLength(),
            (Measure.Entries, JsonValueKind.Object) => value.GetPropertyCount(),
            _ => null,
        };

    // A double cannot tell neighbouring 64-bit numbers apart.
    private static int Compare(JsonElement number, JsonElement limit)
    {
        var rough = AsDouble(number).CompareTo(AsDouble(limit));
        return rough == 0 && number.TryGetDecimal(out var exact) && limit.TryGetDecimal(out var exactLimit)
            ? exact.CompareTo(exactLimit)
            : rough;
    }

    private static double AsDouble(JsonElement number) =>
        number.TryGetDouble(out var value) ? value
        : number.GetRawText()[0] == '-' ? double.NegativeInfinity
        : double.PositiveInfinity;

    private static bool IsBase64(string text)
    {
        try
        {
            _ = Convert.FromBase64String(text);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private string? ChoiceBreach(JsonElement value, string? text)
    {
        bool Lists(JsonElement choices) =>
            choices
                .EnumerateArray()
                .Any(choice =>
                    choice.ValueKind == JsonValueKind.String && text is not null
                        ? choice.Text() == text
                        : JsonValues.AreEqual(choice, value)
                );

        // A text's choices are matched when it is read, since case and spacing may differ.
        if (_allowed is { } allowed && !Lists(allowed))
            return "expected one of " + allowed.GetRawText();
        return Denied is { } denied && Lists(denied) ? "expected none of " + denied.GetRawText() : null;
    }

    private string? BoundBreach(JsonElement value)
    {
        foreach (var bound in _bounds)
        {
            var limit = schema.GetProperty(bound.Keyword);
            var isOfNumber = bound.Measure == Measure.Number && value.ValueKind == JsonValueKind.Number;
            if (isOfNumber && bound.IsBrokenBy(Compare(value, limit)))
                return $"expected {bound.Wanted} {limit.GetRawText()}";
            if (
                SizeOf(value, bound.Measure) is { } size
                && bound.IsBrokenBy(((double)size).CompareTo(limit.GetDouble()))
            )
                return $"expected {bound.Wanted} {limit.GetDouble().ToString(CultureInfo.InvariantCulture)}";
        }

        return null;
    }

    private string? TextBreach(JsonElement value)
    {
        if (_pattern is not null && _pattern.Matches(value.Text()) != true)
            return "expected a match of " + _pattern;
        if (_mustBeFilled && string.IsNullOrWhiteSpace(value.Text()))
            return "expected text that is not blank";

        return Format is { } format ? FormatBreach(format, value.Text()) : null;
    }

    // These are the checks of .NET's own validation attributes.
    private static string? FormatBreach(string format, string text)
    {
        var at = text.IndexOf('@');
        return format switch
        {
            "email"
                when at < 1
                    || at == text.Length - 1
                    || at != text.LastIndexOf('@')
                    || text.IndexOfAny(['\r', '\n']) >= 0 => "expected an email address",
            "url"
                when !Regex.IsMatch(
                    text,
                    "^(https?|ftp)://",
                    RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
                ) => "expected an address that starts with http://, https:// or ftp://",
            "base64" when !IsBase64(text) => "expected Base64",
            _ => null,
        };
    }
}
