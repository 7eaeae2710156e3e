using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Python's arithmetic: whole numbers of any size stay whole, and a bool is 0 or 1. A missing operand gives nothing.</summary>
internal static class PythonNumbers
{
    /// <summary>Rounding to more places than this changes no double.</summary>
    private const int MostPlaces = 400;

    private const double LeastDecimal = 1e-28;

    private static readonly Regex Numeral = new(
        @"^[-+]?(?:(?:[0-9]+(?:_[0-9]+)*)?(?:\.(?:[0-9]+(?:_[0-9]+)*)?)?)(?:[eE][-+]?[0-9]+)?\z"
    );

    public static bool Is(object? value) => value is bool || ValueRules.IsNumber(value);

    /// <summary>A number in the type that Python would hold it in.</summary>
    public static object? Of(object? value) =>
        value switch
        {
            bool flag => flag ? 1 : 0,
            _ when StandInDecimal.IsWholeFloat(value) => ValueRules.ToDouble(value),
            _ => value,
        };

    public static object? Add(object? left, object? right) =>
        Apply(left, right, BigInteger.Add, decimal.Add, (first, second) => first + second);

    public static object? Subtract(object? left, object? right) =>
        Apply(left, right, BigInteger.Subtract, decimal.Subtract, (first, second) => first - second);

    public static object? Multiply(object? left, object? right) =>
        Apply(left, right, BigInteger.Multiply, decimal.Multiply, (first, second) => first * second);

    public static object? Negate(object? value) => Of(value) is double real ? -real : Subtract(0, value);

    public static object? Abs(object? value) =>
        Of(value) is double real ? Math.Abs(real)
        : ValueRules.ToDouble(value) < 0 ? Negate(value)
        : Of(value);

    public static object? Divide(object? left, object? right)
    {
        if (left is null || Divisor(right) is null)
            return null;

        var isExact = (left is long or BigInteger || right is long or BigInteger) && left is not 0;
        return isExact && WholeNumbers.Of(left) is { } top && WholeNumbers.Of(right) is { } bottom
            ? new Fraction(top * bottom.Sign, BigInteger.Abs(bottom)).ToDouble()
            : ValueRules.ToDouble(left) / ValueRules.ToDouble(right);
    }

    public static object? DivideWhole(object? left, object? right) =>
        Apply(
            left,
            Divisor(right),
            (first, second) => (first - Remainder(first, second)) / second,
            (first, second) => Math.Floor(first / second),
            DivideWhole
        );

    public static object? Remainder(object? left, object? right) =>
        Apply(
            left,
            Divisor(right),
            Remainder,
            (first, second) => first - (second * Math.Floor(first / second)),
            Remainder
        );

    public static object? Round(object? value, int places, string method)
    {
        if (value is null || method is not ("ceil" or "floor"))
            return RoundToEven(Of(value), Math.Max(-MostPlaces, Math.Min(MostPlaces, places)));

        if (places >= 0 && WholeNumbers.Of(Of(value)) is not null)
            return ValueRules.ToDouble(value);

        var scale = Math.Pow(10, places);
        var scaled = ValueRules.ToDouble(value) * scale;

        // Python rounds to a whole number here, which has no negative zero.
        return ((method == "ceil" ? Math.Ceiling(scaled) : Math.Floor(scaled)) + 0.0) / scale;
    }

    /// <summary>The <c>int</c> filter, or null if the value is no number.</summary>
    public static object? ToWhole(object? value)
    {
        if (
            value is string text
            && Digits(text) is { } digits
            && BigInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole)
        )
            return WholeNumbers.Fit(whole);

        var number = Is(value) ? Of(value) : ToReal(value);
        return number is not null && Fraction.Of(number) is { } exact
            ? WholeNumbers.Fit(exact.Top / exact.Bottom)
            : null;
    }

    /// <summary>The <c>float</c> filter, or null if the value is no number.</summary>
    public static object? ToReal(object? value)
    {
        if (value is not string text)
            return Is(value) ? ValueRules.ToDouble(value) : null;

        return text.Trim().ToLowerInvariant() switch
        {
            "nan" => double.NaN,
            "inf" or "+inf" or "infinity" => double.PositiveInfinity,
            "-inf" or "-infinity" => double.NegativeInfinity,
            _ => double.TryParse(Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
                ? real
                : null,
        };
    }

    private static string? Digits(string text) =>
        text.Length < MostPlaces && Numeral.IsMatch(text.Trim()) ? text.Trim().Replace("_", "") : null;

    private static object? RoundToEven(object? value, int places)
    {
        if (value is null || Fraction.Of(value) is not { } exact)
            return value;

        if (WholeNumbers.Of(value) is not null)
            return places >= 0 ? value : WholeNumbers.Fit(exact.Rounded(places) * BigInteger.Pow(10, -places));

        var rounded = NumberText.Parse(BigInteger.Abs(exact.Rounded(places)), -places);
        return NumberText.IsNegative(ValueRules.ToDouble(value)) ? -rounded : rounded;
    }

    private static object? Divisor(object? value) =>
        value is not null && ValueRules.ToDouble(value) == 0
            ? throw new TemplateFaultException("a number is divided by zero")
            : value;

    // A remainder has the sign of the divisor.
    private static BigInteger Remainder(BigInteger first, BigInteger second) => ((first % second) + second) % second;

    private static double Remainder(double first, double second)
    {
        var rest = first % second;
        if (rest == 0)
            return 0.0 * Math.Sign(second);

        return rest < 0 == second < 0 ? rest : rest + second;
    }

    private static double DivideWhole(double first, double second)
    {
        var rest = first % second;
        var quotient = ((first - rest) / second) - (rest != 0 && rest < 0 != second < 0 ? 1 : 0);
        return quotient == 0 ? 0.0 * (first / second) : Math.Round(quotient);
    }

    private static object? Apply(
        object? left,
        object? right,
        Func<BigInteger, BigInteger, BigInteger> whole,
        Func<decimal, decimal, decimal> exact,
        Func<double, double, double> real
    ) =>
        (Of(left), Of(right)) switch
        {
            (null, _) or (_, null) => null,
            var (first, second) when WholeNumbers.Of(first) is { } one && WholeNumbers.Of(second) is { } other =>
                WholeNumbers.Fit(whole(one, other)),
            var (first, second) when StaysExact(first, second) => Like(
                first,
                second,
                exact(ScalarOperators.ToDecimal(first), ScalarOperators.ToDecimal(second))
            ),
            var (first, second) => real(ValueRules.ToDouble(first), ValueRules.ToDouble(second)),
        };

    // Python has no arithmetic between a decimal and a float. Here the user's decimal wins, as it does in Scriban.
    private static bool StaysExact(object first, object second) =>
        (first, second) is (decimal or int or long, decimal or int or long)
        || (IsUsersDecimal(first) && FitsDecimal(second))
        || (IsUsersDecimal(second) && FitsDecimal(first));

    private static bool IsUsersDecimal(object number) => number is decimal && !StandInDecimal.Is(number);

    private static bool FitsDecimal(object number) =>
        Math.Abs(ValueRules.ToDouble(number)) is 0 or (>= LeastDecimal and < (double)decimal.MaxValue);

    /// <summary>A result is the user's decimal only if an operand was.</summary>
    private static object Like(object first, object second, decimal result) =>
        IsUsersDecimal(first) || IsUsersDecimal(second) ? result : StandInDecimal.Of(result);
}
