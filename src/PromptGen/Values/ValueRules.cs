using System.Collections;
using System.Globalization;

namespace PromptGen.Values;

/// <summary>Truth, size, order and equality of template values.</summary>
internal static class ValueRules
{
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

    public static bool IsNumber(object? value) => value is int or long or double or decimal or float;

    public static double ToDouble(object? value) =>
        value is null or bool || IsNumber(value)
            ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
            : throw new TemplateFaultException("a value that is not a number is used where one is needed");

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
            (int or long, int or long) => Convert.ToInt64(left, CultureInfo.InvariantCulture)
                == Convert.ToInt64(right, CultureInfo.InvariantCulture),
            _ when IsNumber(left) && IsNumber(right) => ToDouble(left) == ToDouble(right),
            (RecordValue, RecordValue) or (IEnumerable and not string, IEnumerable and not string) => JsonPrinter.Print(
                left,
                0
            ) == JsonPrinter.Print(right, 0),
            _ => Equals(left, right),
        };

    public static int Compare(object? left, object? right) =>
        (left, right) switch
        {
            _ when IsNumber(left) && IsNumber(right) => ToDouble(left).CompareTo(ToDouble(right)),
            (DateValue first, DateValue second) => first.Instant.CompareTo(second.Instant),
            _ => string.CompareOrdinal(ValuePrinter.Print(left), ValuePrinter.Print(right)),
        };

    /// <summary>A list's items, a dictionary's keys or a text's characters, as Python iterates them.</summary>
    public static List<object?> Sequence(object? value) =>
        value switch
        {
            null => [],
            List<object?> list => list,
            string text => text.Select(c => (object?)c.ToString()).ToList(),
            RecordValue record => record.Members.Select(member => (object?)member.Key).ToList(),
            IEnumerable items => items.Cast<object?>().ToList(),
            _ => throw new TemplateFaultException("a single value is used where a list is needed"),
        };
}
