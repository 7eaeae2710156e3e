using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>The JSON Schema keywords that narrow a type. Providers refuse most of them, so they are checked here.</summary>
internal sealed class SchemaLimits(JsonElement schema)
{
    private Regex? _pattern;

    /// <summary>What a value of the right type breaks, or null. <paramref name="text"/> is a text as it was read, in an enum's own spelling.</summary>
    public string? Breach(JsonElement value, string? text) =>
        ChoiceBreach(value, text)
        ?? value.ValueKind switch
        {
            JsonValueKind.Number => NumberBreach(value),
            JsonValueKind.Array => Outside("minItems", "maxItems", value.GetArrayLength, "a number of items of"),
            JsonValueKind.Object => Outside(
                "minProperties",
                "maxProperties",
                value.GetPropertyCount,
                "a number of entries of"
            ),
            JsonValueKind.String => Outside("minLength", "maxLength", () => CodePoints(value), "a length of")
                ?? TextBreach(value),
            _ => null,
        };

    private static int CodePoints(JsonElement text) => text.Text().Count(c => !char.IsLowSurrogate(c));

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
        if (schema.TextOf("type") != "string" && schema.Find("enum") is { } allowed && !Lists(allowed))
            return "expected one of " + allowed.GetRawText();
        return schema.Find("x-denied") is { } denied && Lists(denied)
            ? "expected none of " + denied.GetRawText()
            : null;
    }

    private string? NumberBreach(JsonElement number)
    {
        string? Check(string keyword, Func<int, bool> breaks, string wanted) =>
            schema.Find(keyword) is { ValueKind: JsonValueKind.Number } limit && breaks(Compare(number, limit))
                ? $"expected {wanted} {limit.GetRawText()}"
                : null;

        return Check("minimum", order => order < 0, "at least")
            ?? Check("maximum", order => order > 0, "at most")
            ?? Check("exclusiveMinimum", order => order <= 0, "more than")
            ?? Check("exclusiveMaximum", order => order >= 0, "less than");
    }

    private string? Outside(string lowest, string highest, Func<int> measure, string measured)
    {
        if (schema.NumberOf(lowest) is { } least && measure() < least)
            return $"expected {measured} at least {least.ToString(CultureInfo.InvariantCulture)}";
        return schema.NumberOf(highest) is { } most && measure() > most
            ? $"expected {measured} at most {most.ToString(CultureInfo.InvariantCulture)}"
            : null;
    }

    private string? TextBreach(JsonElement value)
    {
        if (schema.TextOf("pattern") is { } pattern && !Matches(value.Text(), pattern))
            return "expected a match of " + pattern;
        if (schema.FlagOf("x-filled") && string.IsNullOrWhiteSpace(value.Text()))
            return "expected text that is not blank";

        return schema.TextOf("x-format") is { } format ? FormatBreach(format, value.Text()) : null;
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

    private bool Matches(string text, string pattern)
    {
        try
        {
            _pattern ??= new Regex(pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));

            // RegularExpressionAttribute demands that the match is the whole text, and lets empty text pass.
            var match = _pattern.Match(text);
            return schema.FlagOf("x-whole") ? text.Length == 0 || match.Length == text.Length : match.Success;
        }
        catch (Exception fault) when (fault is RegexMatchTimeoutException or ArgumentException)
        {
            return false;
        }
    }
}
