using System.Collections;
using System.Globalization;

namespace PromptGen.Values;

/// <summary>How values print in PromptGen's own syntaxes, and in Handlebars.</summary>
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
            ? ValueLimits.Join(",", Leaves(items).Select(JavaScriptNumber))
            : JavaScriptNumber(value);

    public static string JavaScriptNumber(object? value) =>
        value switch
        {
            double number => NumberText.JavaScript(number),
            decimal exact when StandInDecimal.IsWholeFloat(value) => Print(decimal.Truncate(exact)),
            _ => Print(value),
        };

    private static List<object?> Leaves(IEnumerable items)
    {
        var leaves = new List<object?>();
        AddLeaves(leaves, items);
        return leaves;
    }

    private static void AddLeaves(List<object?> leaves, IEnumerable items)
    {
        // A template can nest lists to any depth, and must get an exception for it, not end the process.
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        var all = ValueRules.Sequence(items);
        foreach (var item in all.Count > 0 ? all : [null])
        {
            ValueLimits.CheckList(leaves.Count);
            if (item is IEnumerable inner and not string)
                AddLeaves(leaves, inner);
            else
                leaves.Add(item);
        }
    }
}
