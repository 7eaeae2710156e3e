using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Fluid's numbers: all are decimals, and one without decimal places is whole. So 2 and 2.0 differ, and a double that is 2 is 2.</summary>
internal static class LiquidNumbers
{
    private const int MostPlaces = 28;
    private const int PlacesOfAQuotient = 15;
    private const double Largest = 7.9e28;
    private const decimal SmallestInFull = 0.0001m;

    private static readonly Regex Fractional = new(@"\A[\t-\r ]*(?<number>-?[0-9]+\.[0-9]+)[\t-\r ]*\z");
    private static readonly Regex Leading = new(@"\A[\t-\r ]*(?<number>[-+]?[0-9]+(?:_[0-9]+)*)");

    // Ruby would read a leading zero as octal.
    private static readonly Regex Counting = new(@"\A[\t-\r ]*[-+]?(?:0|[1-9][0-9]*)[\t-\r ]*\z");

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static bool IsWhole(object? value) => ValueRules.IsNumber(value) && Fits(value) && IsWhole(From(value));

    /// <summary>A text counts as the number that it starts with, and whatever else is no number as 0.</summary>
    public static decimal From(object? value) =>
        value switch
        {
            decimal exact => exact,
            int small => small,
            long large => large,
            string text => Parse(text),
            _ when !ValueRules.IsNumber(value) => 0,
            _ when !Fits(value) => throw TooLarge(),
            BigInteger huge => (decimal)huge,
            _ => decimal.Parse(ValueRules.ToDouble(value).ToString("G15", Culture), NumberStyles.Float, Culture),
        };

    public static int ToWhole(object? value) =>
        IsWhole(value) || (value is string text && Counting.IsMatch(text))
            ? (int)Math.Max(int.MinValue, Math.Min(int.MaxValue, From(value)))
            : throw new TemplateFaultException("a length, limit or offset is not a whole number");

    public static int Compare(object? left, object? right) =>
        Fits(left) && Fits(right) ? From(left).CompareTo(From(right)) : ValueRules.Compare(left, right);

    /// <summary>The same for numbers that compare as equal.</summary>
    public static int Hash(object? number) => Fits(number) ? From(number).GetHashCode() : 0;

    public static string Print(object number) => Fits(number) ? Print(From(number)) : ValuePrinter.Print(number);

    public static string Print(decimal number) =>
        IsWhole(number) ? number.ToString(Culture)
        : number == decimal.Truncate(number) ? number.ToString("F1", Culture)
        : Math.Abs(number) < SmallestInFull ? number.ToString("0.0###########################e-00", Culture)
        : number.ToString("G29", Culture);

    /// <summary>A whole number that no long holds is quoted, as by Fluid.</summary>
    public static string PrintAsJson(object value) =>
        IsWhole(value) && From(value) is > long.MaxValue or < long.MinValue ? $"\"{Print(value)}\""
        : value is double && Fits(value) ? From(value).ToString(Culture)
        : ValuePrinter.Print(value);

    /// <summary>Works something out, with a fault that says why if the result is too large.</summary>
    public static decimal Checked(Func<decimal> calculate)
    {
        try
        {
            return calculate();
        }
        catch (OverflowException)
        {
            throw TooLarge();
        }
        catch (DivideByZeroException)
        {
            throw new TemplateFaultException("a number is divided by 0");
        }
    }

    public static decimal Multiply(decimal left, decimal right) => Like(left, right, left * right);

    public static decimal Divide(decimal left, decimal right) =>
        IsWhole(left) && IsWhole(right)
            ? decimal.Floor(left / right)
            : Like(left, right, Math.Round(left / right, PlacesOfAQuotient));

    /// <summary>The remainder, with the divisor's sign.</summary>
    public static decimal Modulo(decimal left, decimal right)
    {
        var rest = left % right;
        return Like(left, right, rest != 0 && Math.Sign(rest) != Math.Sign(right) ? rest + right : rest);
    }

    public static decimal Round(decimal number, decimal places)
    {
        var digits = (int)Math.Max(-MostPlaces - 1, Math.Min(MostPlaces, places));
        if (digits >= 0)
            return Math.Round(number, digits, MidpointRounding.AwayFromZero);
        if (digits < -MostPlaces)
            return 0;

        var unit = (decimal)BigInteger.Pow(10, -digits);
        return Math.Round(number / unit, MidpointRounding.AwayFromZero) * unit;
    }

    private static bool IsWhole(decimal number) => ((decimal.GetBits(number)[3] >> 16) & 0xFF) == 0;

    private static bool Fits(object? number) =>
        number is int or long or decimal || Math.Abs(ValueRules.ToDouble(number)) < Largest;

    /// <summary>A result that is whole only if both operands are.</summary>
    private static decimal Like(decimal left, decimal right, decimal result) =>
        IsWhole(result) && !(IsWhole(left) && IsWhole(right)) ? result + 0.0m : result;

    private static decimal Parse(string text)
    {
        var match = Fractional.Match(text) is { Success: true } fractional ? fractional : Leading.Match(text);
        var digits = match.Success ? match.Groups["number"].Value.Replace("_", "") : "0";
        return decimal.TryParse(digits, NumberStyles.Float, Culture, out var number) ? number : throw TooLarge();
    }

    private static TemplateFaultException TooLarge() => new("a number is past Liquid's limit of 28 digits");
}
