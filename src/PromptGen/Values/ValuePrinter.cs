using System.Collections;
using System.Globalization;

namespace PromptGen.Values;

/// <summary>How values print in each template language.</summary>
internal static class ValuePrinter
{
    public static string Print(object? value) =>
        value switch
        {
            string text => text,
            null => "",
            bool flag => flag ? "true" : "false",
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            DateValue date => date.ToString(),
            RecordValue or IEnumerable => JsonPrinter.Print(value, 0),
            DateTime or TimeSpan or float when ScalarValues.TryConvert(value, out var scalar) => Print(scalar),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>As Handlebars prints: a list is its items with commas between them.</summary>
    public static string JavaScript(object? value) =>
        value is IEnumerable items and not string
            ? string.Join(",", Items(items).Select(JavaScript))
            : Print(value is decimal exact ? (double)exact : value);

    /// <summary>As Jinja prints: <c>True</c>, <c>2.0</c>, <c>['a', 'b']</c>. Whatever holds an object is JSON.</summary>
    public static string Python(object? value) =>
        value switch
        {
            bool flag => flag ? "True" : "False",
            decimal exact when Print(exact).Contains(".") => Python((double)exact),
            double number when number == Math.Floor(number) && Math.Abs(number) < 1e16 => number.ToString(
                "0.0",
                CultureInfo.InvariantCulture
            ),
            IEnumerable items and not string when !HoldsRecord(items) => "["
                + string.Join(", ", Items(items).Select(PythonItem))
                + "]",
            _ => Print(value),
        };

    // A template can nest lists to any depth, and must get an exception for it, not end the process.
    private static IEnumerable<object?> Items(IEnumerable items)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return items.Cast<object?>();
    }

    private static bool HoldsRecord(IEnumerable items) =>
        Items(items)
            .Any(item => item is RecordValue || (item is IEnumerable inner and not string && HoldsRecord(inner)));

    private static string PythonItem(object? item)
    {
        if (item is not string text)
            return item is null ? "None" : Python(item);

        var escaped = text.Replace("\\", "\\\\").Replace("\n", "\\n").Replace("\r", "\\r").Replace("\t", "\\t");
        return text.Contains("'") && !text.Contains("\"") ? $"\"{escaped}\"" : $"'{escaped.Replace("'", "\\'")}'";
    }
}
