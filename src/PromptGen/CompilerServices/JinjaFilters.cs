using System.ComponentModel;
using PromptGen.Scripting;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: Jinja's commonest filters, for values that are known to be text. Null counts as empty text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JinjaFilters
{
    /// <summary>A template value as Jinja prints it.</summary>
    public static string Print(object? value) => PythonPrinter.Print(value);

    /// <summary>The filter <c>trim</c>.</summary>
    public static string Trim(string? text) => PythonText.Trim(text ?? "");

    /// <summary>The filter <c>upper</c>.</summary>
    public static string Upper(string? text) => PythonCase.Upper(text ?? "");

    /// <summary>The filter <c>lower</c>.</summary>
    public static string Lower(string? text) => PythonCase.Lower(text ?? "");

    /// <summary>The filter <c>capitalize</c>.</summary>
    public static string Capitalize(string? text) => PythonCase.Capitalize(text ?? "");

    /// <summary>The filter <c>replace</c>.</summary>
    public static string Replace(string? text, string? old, string? replacement) =>
        PythonText.Replace(text ?? "", old ?? "", replacement ?? "", most: -1);

    /// <summary>The filter <c>length</c>, for which a surrogate pair counts once. Liquid's <c>size</c> is the same.</summary>
    public static int Length(string? text) => CodePoints.Count(text ?? "");
}
