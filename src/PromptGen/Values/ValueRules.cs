using System.Collections;
using System.Globalization;
using System.Numerics;

namespace PromptGen.Values;

/// <summary>Truth, size, order and equality of template values.</summary>
internal static class ValueRules
{
    public static readonly Comparer<object?> Order = Comparer<object?>.Create(Compare);

    public static bool IsTrue(object? value) =>
        value switch
        {
            bool flag => flag,
            null => false,
            string text => text.Length > 0,
            RecordValue record => !record.IsMap || record.Names.Length > 0,
            List<object?> list => list.Count > 0,
            IEnumerable items => items.Cast<object?>().Any(),
            _ => !IsNumber(value) || ToDouble(value) != 0,
        };

    public static bool IsNumber(object? value) => value is int or long or double or decimal or float or BigInteger;

    public static double ToDouble(object? value) =>
        value switch
        {
            double number => number,
            // Casting these can miss the nearest double.
            BigInteger whole => NumberText.Parse(whole, 0),
            decimal exact => double.Parse(ValuePrinter.Print(exact), CultureInfo.InvariantCulture),
            _ when value is null or bool || IsNumber(value) => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            _ => throw new TemplateFaultException("a value that is not a number is used where one is needed"),
        };

    public static int Size(object? value) =>
        value switch
        {
            string text => text.Length,
            RecordValue record => record.OmitsNulls ? record.Members.Count() : record.Names.Length,
            List<object?> list => list.Count,
            IEnumerable items => items.Cast<object?>().Count(),
            _ => 0,
        };

    /// <summary>Equality without conversions: 5 is not "5", and null is not 0.</summary>
    public static bool AreEqual(object? left, object? right) =>
        (left, right) switch
        {
            _ when IsNumber(left) && IsNumber(right) => left is not double.NaN && CompareNumbers(left, right) == 0,
            (DateValue first, DateValue second) => first.Instant == second.Instant,
            (RecordValue, RecordValue) or (IEnumerable and not string, IEnumerable and not string) => JsonPrinter.Print(
                left,
                0
            ) == JsonPrinter.Print(right, 0),
            _ => Equals(left, right),
        };

    public static int Compare(object? left, object? right) =>
        (left, right) switch
        {
            _ when IsNumber(left) && IsNumber(right) => CompareNumbers(left, right),
            (DateValue first, DateValue second) => first.Instant.CompareTo(second.Instant),
            _ => CodePoints.Compare(ValuePrinter.Print(left), ValuePrinter.Print(right)),
        };

    /// <summary>A list's items, a dictionary's keys or a text's characters, as Python iterates them.</summary>
    public static List<object?> Sequence(object? value) =>
        value switch
        {
            null => [],
            List<object?> list => list,
            string text => [.. CodePoints.Of(text)],
            RecordValue record => [.. record.Entries.Select(entry => entry.Key)],
            IEnumerable items => items.Cast<object?>().ToList(),
            _ => throw new TemplateFaultException("a single value is used where a list is needed"),
        };

    // A whole number is compared exactly, since a double cannot hold every one.
    private static int CompareNumbers(object? left, object? right) =>
        (left, right) switch
        {
            (int first, int second) => first.CompareTo(second),
            (decimal first, decimal second) => first.CompareTo(second),
            (decimal first, int second) => first.CompareTo(second),
            (int first, decimal second) => decimal.Compare(first, second),
            (long or BigInteger, _)
            or (_, long or BigInteger) when Fraction.Of(left) is { } first && Fraction.Of(right) is { } second =>
                first.CompareTo(second),
            _ => ToDouble(left).CompareTo(ToDouble(right)),
        };
}
