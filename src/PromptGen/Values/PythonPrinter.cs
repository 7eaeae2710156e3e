using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace PromptGen.Values;

/// <summary>Prints values as Jinja does: <c>True</c>, <c>2.0</c>, <c>['a', 'b']</c>. Whatever holds an object is JSON.</summary>
internal static class PythonPrinter
{
    public static string Print(object? value) =>
        value switch
        {
            string text => text,
            bool flag => flag ? "True" : "False",
            IEnumerable => Quoted(value),
            _ => Number(value),
        };

    /// <summary>As a value prints inside a list: Python's <c>repr</c>.</summary>
    public static string Quoted(object? value)
    {
        var text = new StringBuilder();
        return TryWrite(text, value) ? text.ToString() : ValuePrinter.Print(value);
    }

    // A decimal keeps its digits, as Python's own does.
    public static string Number(object? value) =>
        value is double number ? NumberText.Python(number) : ValuePrinter.Print(value);

    /// <summary>False if the value is an object, or holds one.</summary>
    private static bool TryWrite(StringBuilder text, object? value)
    {
        // A template can nest lists to any depth, and must get an exception for it, not end the process.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        ValueLimits.CheckText(text.Length);
        if (value is IEnumerable and not string)
            return TryWriteItems(text, ValueRules.Sequence(value));

        text.Append(
            value switch
            {
                null => "None",
                string or DateValue => InQuotes(ValuePrinter.Print(value)),
                RecordValue => "",
                _ => Print(value),
            }
        );
        return value is not RecordValue;
    }

    private static bool TryWriteItems(StringBuilder text, List<object?> items)
    {
        text.Append(items is TupleValue ? '(' : '[');
        for (var i = 0; i < items.Count; i++)
        {
            text.Append(i > 0 ? ", " : "");
            if (!TryWrite(text, items[i]))
                return false;
        }

        text.Append(
            items is not TupleValue ? "]"
            : items.Count == 1 ? ",)"
            : ")"
        );
        return true;
    }

    private static string InQuotes(string text)
    {
        if (!MayNeedEscape(text))
            return $"'{text}'";

        var quote = text.Contains("'") && !text.Contains("\"") ? "\"" : "'";
        return quote
            + string.Concat(CodePoints.Of(text).Select(one => one == quote ? "\\" + one : Escaped(one)))
            + quote;
    }

    private static bool MayNeedEscape(string text)
    {
        foreach (var unit in text)
        {
            if (unit is < ' ' or > '~' or '\'' or '\\')
                return true;
        }

        return false;
    }

    private static string Escaped(string character) =>
        character switch
        {
            "\\" => @"\\",
            "\n" => @"\n",
            "\r" => @"\r",
            "\t" => @"\t",
            _ when character == " " || IsVisible(character) => character,
            { Length: 2 } => FormattableString.Invariant($@"\U{char.ConvertToUtf32(character, 0):x8}"),
            [< '\u0100' and var unit] => FormattableString.Invariant($@"\x{(int)unit:x2}"),
            _ => FormattableString.Invariant($@"\u{(int)character[0]:x4}"),
        };

    private static bool IsVisible(string character) =>
        CharUnicodeInfo.GetUnicodeCategory(character, 0)
            is not (
                >= UnicodeCategory.SpaceSeparator
                and <= UnicodeCategory.PrivateUse
                or UnicodeCategory.OtherNotAssigned
            );
}
