using System.Globalization;
using System.Numerics;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>What Scriban's operators give for numbers, instants and null, worked out without Scriban.</summary>
internal static class ScalarOperators
{
    public static object? Calculate(object? left, string symbol, object? right) =>
        (left, right) switch
        {
            (null, _) or (_, null) => null,
            (int first, int second) when symbol is "+" or "-" or "*" => Small(first, symbol, second),
            _ when !ValueRules.IsNumber(left) || !ValueRules.IsNumber(right) => throw NoNumber(),
            (decimal, _) or (_, decimal) => Exact(ToDecimal(left), symbol, ToDecimal(right)),
            (double, _) or (_, double) => Real(ToDouble(left), symbol, ToDouble(right)),
            _ => Whole(WholeNumbers.Of(left)!.Value, symbol, WholeNumbers.Of(right)!.Value),
        };

    public static bool Compare(object? left, string symbol, object? right) =>
        symbol switch
        {
            "==" => AreSame(left, right),
            "!=" => !AreSame(left, right),
            "<" => Order(left, right) < 0,
            "<=" => Order(left, right) <= 0,
            ">" => Order(left, right) > 0,
            _ => Order(left, right) >= 0,
        };

    /// <summary>Equality where an operand has type any. Beside text, Scriban compares a number or a bool as it prints.</summary>
    public static bool AreEqual(object? left, object? right) =>
        left is string != right is string && IsScalar(left) && IsScalar(right)
            ? ValuePrinter.Print(left) == ValuePrinter.Print(right)
            : ValueRules.AreEqual(left, right);

    private static bool IsScalar(object? value) => value is string or bool || ValueRules.IsNumber(value);

    private static bool AreSame(object? left, object? right) =>
        ValueRules.IsNumber(left) && ValueRules.IsNumber(right) ? Order(left, right) == 0 : AreEqual(left, right);

    /// <summary>Null where a value has no order, as null and NaN have none.</summary>
    private static int? Order(object? left, object? right) =>
        (left, right) switch
        {
            (null, _) or (_, null) => null,
            (int first, int second) => first.CompareTo(second),
            (DateTime first, DateTime second) => first.CompareTo(second),
            _ when !ValueRules.IsNumber(left) || !ValueRules.IsNumber(right) => throw NoNumber(),
            (decimal, _) or (_, decimal) => ToDecimal(left).CompareTo(ToDecimal(right)),
            (double.NaN, _) or (_, double.NaN) => null,
            (double, _) or (_, double) => ToDouble(left).CompareTo(ToDouble(right)),
            _ => WholeNumbers.Of(left)!.Value.CompareTo(WholeNumbers.Of(right)!.Value),
        };

    private static object Small(long left, string symbol, long right) =>
        WholeNumbers.Fit(
            symbol switch
            {
                "+" => left + right,
                "-" => left - right,
                _ => left * right,
            }
        );

    private static object Whole(BigInteger left, string symbol, BigInteger right) =>
        symbol switch
        {
            "+" => WholeNumbers.Fit(left + right),
            "-" => WholeNumbers.Fit(left - right),
            "*" => WholeNumbers.Fit(left * right),
            "/" => (double)left / (double)right,
            "//" => WholeNumbers.Fit(left / right),
            _ => WholeNumbers.Fit(left % right),
        };

    private static double Real(double left, string symbol, double right) =>
        symbol switch
        {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            "//" => Math.Round(left / right),
            _ => left % right,
        };

    private static decimal Exact(decimal left, string symbol, decimal right) =>
        symbol switch
        {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            "//" => Math.Round(left / right),
            _ => left % right,
        };

    public static decimal ToDecimal(object number) =>
        number is BigInteger huge ? (decimal)huge : Convert.ToDecimal(number, CultureInfo.InvariantCulture);

    private static double ToDouble(object number) =>
        number is BigInteger huge ? (double)huge : Convert.ToDouble(number, CultureInfo.InvariantCulture);

    private static TemplateFaultException NoNumber() => new("a value that is not a number is used where one is needed");
}
