using System.ComponentModel;
using PromptGen.Scripting;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: Liquid's commonest filters, for values that are known to be text. Null counts as empty text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LiquidFilters
{
    /// <summary>The filter <c>strip</c>.</summary>
    public static string Strip(string? text) => text?.Trim(LiquidText.Trimmed) ?? "";

    /// <summary>The filter <c>upcase</c>.</summary>
    public static string Upcase(string? text) => PythonCase.Upper(text ?? "");

    /// <summary>The filter <c>downcase</c>.</summary>
    public static string Downcase(string? text) => LiquidText.Lower(text ?? "");

    /// <summary>The filter <c>capitalize</c>.</summary>
    public static string Capitalize(string? text) => LiquidText.Capitalize(text ?? "");

    /// <summary>The filter <c>replace</c>.</summary>
    public static string Replace(string? text, string? old, string? replacement) =>
        LiquidText.Replace(text ?? "", old ?? "", replacement ?? "");
}
