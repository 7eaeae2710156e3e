using System.Collections;
using System.ComponentModel;
using System.Text;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: printing and the common template functions. Scriban calls the same methods, so both renderers agree.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PromptText
{
    /// <summary>A template value as it prints.</summary>
    public static string Print(object? value) => ValuePrinter.Print(value);

    /// <summary>A template value as JSON, compact unless <paramref name="indent"/> is above zero.</summary>
    public static string Json(object? value, int indent = 0) => JsonPrinter.Print(value, indent);

    /// <summary>A text as it stands between the quotes of a JSON string.</summary>
    public static string InJsonString(string? text)
    {
        var quoted = Json(text ?? "");
        return quoted.Substring(1, quoted.Length - 2);
    }

    /// <summary>A list's items as they print, with a separator between them.</summary>
    public static string Join(object? items, string? separator = null) =>
        items is IEnumerable list and not string
            ? ValueLimits.Join(separator, list.Cast<object?>().Select(Print))
            : Print(items);

    /// <summary>One text after another, within the limit of a text's length.</summary>
    public static string Concat(string? first, string? second)
    {
        ValueLimits.CheckText((double)(first?.Length ?? 0) + (second?.Length ?? 0));
        return first + second;
    }

    /// <summary>The text in upper case, the same in every culture.</summary>
    public static string Upcase(string? text) => text?.ToUpperInvariant() ?? "";

    /// <summary>The text in lower case, the same in every culture.</summary>
    public static string Downcase(string? text) => text?.ToLowerInvariant() ?? "";

    /// <summary>The text without white space at either end.</summary>
    public static string Strip(string? text) => text?.Trim() ?? "";

    /// <summary>The text cut to <paramref name="length"/>, ellipsis included, and never inside a character.</summary>
    public static string Truncate(string? text, int length, string? ellipsis = "...") =>
        text is null || text.Length <= Math.Max(0, length)
            ? text ?? ""
            : TextCut.Before(text, Math.Max(0, length) - (ellipsis?.Length ?? 0)) + ellipsis;

    /// <summary>A template value in one of .NET's formats.</summary>
    /// <param name="value">Null gives empty text.</param>
    /// <param name="format">The format.</param>
    /// <param name="culture">A culture's name, or null for the invariant one.</param>
    /// <param name="type">The type that the template value stands for, if it is not its own.</param>
    public static string Format(object? value, string format, string? culture = null, string? type = null) =>
        ValueFormatter.Format(value, format, culture, type);

    /// <summary>The text padded to a width: at its start, or at its end if the width is negative.</summary>
    public static string Align(string? text, int width) =>
        width < 0 ? (text ?? "").PadRight(-width) : (text ?? "").PadLeft(width);

    /// <summary>A template value as Handlebars prints it.</summary>
    public static string JavaScript(object? value) => ValuePrinter.JavaScript(value);

    /// <summary>As <see cref="Json"/>, with numbers as JavaScript spells them.</summary>
    public static string JavaScriptJson(object? value, int indent = 0) => JsonPrinter.JavaScript.Write(value, indent);

    /// <summary>The text, or the fallback if it is null or empty.</summary>
    public static string? Default(string? text, string? fallback) => string.IsNullOrEmpty(text) ? fallback : text;

    /// <summary>Splits UTF-8 at NULs. Large libraries keep their text this way, because an assembly's string literals are capped.</summary>
    public static string[] Unpack(ReadOnlySpan<byte> utf8) => Encoding.UTF8.GetString(utf8.ToArray()).Split('\0');
}
