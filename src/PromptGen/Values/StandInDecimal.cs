using System.Runtime.CompilerServices;

namespace PromptGen.Values;

/// <summary>
/// A decimal that only holds the digits of another kind of number: JSON's <c>2.0</c> or <c>1.50</c>, or a <c>ulong</c>.
/// Jinja and Handlebars treat it as that number, so they must tell it from a decimal that the user gave.
/// </summary>
internal static class StandInDecimal
{
    // It is known by its box, which a value keeps as it travels. Scriban's operators would not know a type of our own.
    private static readonly ConditionalWeakTable<object, object?> Boxes = new();

    public static object Of(decimal digits)
    {
        object box = digits;
        Boxes.Add(box, null);
        return box;
    }

    public static bool Is(object? value) => value is decimal && Boxes.TryGetValue(value, out _);

    /// <summary>Whether it stands for a float such as <c>2.0</c>, of which a double loses nothing but the zero.</summary>
    public static bool IsWholeFloat(object? value) =>
        Is(value) && ValuePrinter.Print(value).EndsWith(".0", StringComparison.Ordinal);
}
