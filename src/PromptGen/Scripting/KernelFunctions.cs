using System.Collections;
using System.Globalization;
using System.Text;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>The helpers that Semantic Kernel adds to Handlebars and Jinja.</summary>
internal static class KernelFunctions
{
    public static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["print"] = a => Print(a[0], depth: 0),
        ["json"] = a => a[0] as string ?? JsonPrinter.Print(a[0], 0),
        ["concat"] = a => ValueLimits.Join("", a.From(0).Select(value => Print(value, depth: 0))),
        ["array"] = a => a.From(0),
        ["range"] = a => Range(Whole(a[0]), Whole(a[1])),
        ["or"] = a => a.From(0).Exists(value => value is not (null or false)),
        ["add"] = a => Total(a.From(0).Select(Number)),
        ["subtract"] = a => Total(a.From(0).Select((value, index) => index == 0 ? Number(value) : -Number(value))),
        ["less_than"] = a => Number(a[0]) < Number(a[1]),
        ["greater_than"] = a => Number(a[0]) > Number(a[1]),
        ["less_than_or_equal"] = a => Number(a[0]) <= Number(a[1]),
        ["greater_than_or_equal"] = a => Number(a[0]) >= Number(a[1]),
        ["double_open"] = _ => "{{",
        ["double_close"] = _ => "}}",
        ["camel_case"] = a => string.Concat(a.Text(0).Split('_').Select(PythonCase.Capitalize)),
        ["snake_case"] = a => SnakeCase(a.Text(0)),
    };

    private static string Print(object? value, int depth) =>
        value switch
        {
            bool flag => flag.ToString(),
            IEnumerable items and not string when depth < JsonPrinter.MostDepth => ValueLimits.Join(
                ",",
                ValueRules.Sequence(items).Select(item => Print(item, depth + 1))
            ),
            _ => ValuePrinter.Print(value),
        };

    private static decimal Number(object? value) =>
        decimal.TryParse(ValuePrinter.Print(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new TemplateFaultException("a value that is not a number is used where one is needed");

    private static int Whole(object? value) =>
        int.TryParse(ValuePrinter.Print(value), NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new TemplateFaultException("'range' is given a value that is not a whole number");

    private static decimal Total(IEnumerable<decimal> numbers)
    {
        try
        {
            return numbers.Sum();
        }
        catch (OverflowException)
        {
            throw new TemplateFaultException("a sum is too large");
        }
    }

    private static List<object?> Range(int first, int last)
    {
        var numbers = new List<object?>();
        for (long number = first; number <= last; number++)
        {
            ValueLimits.CheckList(numbers.Count);
            numbers.Add((int)number);
        }

        return numbers;
    }

    // A word starts at a capital after a small letter or a digit, and at the last capital of a run that small letters follow.
    private static string SnakeCase(string text)
    {
        bool IsCapital(int at) => text[at] is >= 'A' and <= 'Z';
        bool IsSmall(int at) => at < text.Length && text[at] is >= 'a' and <= 'z';

        var result = new StringBuilder();
        for (var at = 0; at < text.Length; at++)
        {
            var startsWord =
                at > 0
                && IsCapital(at)
                && (IsSmall(at - 1) || char.IsDigit(text[at - 1]) || (IsCapital(at - 1) && IsSmall(at + 1)));
            result.Append(startsWord ? "_" : "").Append(text[at] == '-' ? '_' : text[at]);
        }

        return PythonCase.Lower(result.ToString());
    }
}
