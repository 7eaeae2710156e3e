using System.Collections;
using System.Globalization;
using System.Numerics;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>The arguments of a call. The compiler has checked their number and put named ones in place, so one past the end is an omitted option.</summary>
internal readonly struct Arguments(IList<object?> values)
{
    /// <summary>Beyond the end of any list, and yet safe to add and subtract.</summary>
    private const double Farthest = 1e18;

    public int Count => values.Count;

    public object? this[int index] => index < values.Count ? values[index] : null;

    public string Text(int index) => ValuePrinter.Print(this[index]);

    public string Text(int index, string fallback) => this[index] is null ? fallback : Text(index);

    public string? TextOrNull(int index) => this[index] is null ? null : Text(index);

    public int Number(int index, int fallback = 0) => this[index] is null ? fallback : ToInt(this[index]!);

    public long? Long(int index) =>
        this[index] switch
        {
            null => null,
            // An undeclared bound of a slice is text.
            string => Number(index),
            var number => (long)Math.Max(-Farthest, Math.Min(Farthest, ValueRules.ToDouble(number))),
        };

    /// <summary>The arguments from an index on.</summary>
    public List<object?> From(int index) => [.. values.Skip(index)];

    public bool Flag(int index) => ValueRules.IsTrue(this[index]);

    public List<object?> List(int index) => ValueRules.Sequence(this[index]);

    private static int ToInt(object value)
    {
        if (value is RecordValue or (IEnumerable and not string))
            throw new TemplateFaultException("a list or an object is used where a number is needed");

        try
        {
            return value is BigInteger huge ? (int)huge : Convert.ToInt32(value, CultureInfo.InvariantCulture);
        }
        catch (Exception fault) when (fault is FormatException or InvalidCastException or OverflowException)
        {
            throw new TemplateFaultException("a value that is no int is used where one is needed");
        }
    }
}
