using System.Numerics;

namespace PromptGen.Values;

/// <summary>The exact value of a finite number, so that it rounds and compares the same on every framework.</summary>
/// <param name="Top">Carries the sign.</param>
/// <param name="Bottom">Above zero.</param>
internal readonly record struct Fraction(BigInteger Top, BigInteger Bottom)
{
    private const int MantissaBits = 52;
    private const int Bias = 1075;

    /// <summary>Null for infinity and NaN.</summary>
    public static Fraction? Of(object? number) =>
        number switch
        {
            decimal exact => Of(exact),
            _ when WholeNumbers.Of(number) is { } whole => new Fraction(whole, 1),
            _ => Of(ValueRules.ToDouble(number)),
        };

    public int CompareTo(Fraction other) => (Top * other.Bottom).CompareTo(other.Top * Bottom);

    /// <summary>The value times ten to a power, to the nearest whole number. A tie goes to the even one.</summary>
    public BigInteger Rounded(int power)
    {
        var scale = BigInteger.Pow(10, Math.Abs(power));
        var (top, bottom) = power < 0 ? (Top, Bottom * scale) : (Top * scale, Bottom);
        var whole = BigInteger.DivRem(BigInteger.Abs(top), bottom, out var rest);
        var order = (rest * 2).CompareTo(bottom);
        return (order > 0 || (order == 0 && !whole.IsEven) ? whole + 1 : whole) * top.Sign;
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        // Forty digits settle every rounding but a contrived one.
        var power = 40 + (int)(BigInteger.Log10(Bottom) - BigInteger.Log10(BigInteger.Abs(Top) + 1));
        return NumberText.Parse(Rounded(power), -power);
    }

    private static Fraction Of(decimal number)
    {
        var parts = decimal.GetBits(number);
        var digits = new decimal(parts[0], parts[1], parts[2], number < 0, 0);
        return new Fraction(new BigInteger(digits), BigInteger.Pow(10, (parts[3] >> 16) & 0xFF));
    }

    private static Fraction? Of(double number)
    {
        if (double.IsNaN(number) || double.IsInfinity(number))
            return null;

        var bits = BitConverter.DoubleToInt64Bits(number);
        var exponent = (int)((bits >> MantissaBits) & 0x7FF);
        var mantissa = (bits & ((1L << MantissaBits) - 1)) | (exponent > 0 ? 1L << MantissaBits : 0);
        var shift = Math.Max(exponent, 1) - Bias;
        BigInteger top = bits < 0 ? -mantissa : mantissa;
        return shift < 0 ? new Fraction(top, BigInteger.One << -shift) : new Fraction(top << shift, 1);
    }
}
