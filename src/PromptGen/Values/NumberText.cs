using System.Globalization;
using System.Numerics;

namespace PromptGen.Values;

/// <summary>Doubles as Python and JavaScript spell them: the same shortest digits, laid out in another way.</summary>
internal static class NumberText
{
    public static string Python(double number)
    {
        if (double.IsNaN(number))
            return "nan";

        var sign = IsNegative(number) ? "-" : "";
        if (double.IsInfinity(number))
            return sign + "inf";

        var (digits, exponent) = Shortest(number);
        return exponent is < -4 or >= 16
            ? sign + Scientific(digits, exponent, "00")
            : sign + Plain(digits, exponent) + (digits.Length > exponent + 1 ? "" : ".0");
    }

    public static string JavaScript(double number)
    {
        if (double.IsNaN(number) || double.IsInfinity(number))
            return number.ToString(CultureInfo.InvariantCulture);

        var (digits, exponent) = Shortest(number);
        return (number < 0 ? "-" : "")
            + (exponent is < -6 or >= 21 ? Scientific(digits, exponent, "0") : Plain(digits, exponent));
    }

    /// <summary>Whether it has a minus sign, as a negative zero has.</summary>
    public static bool IsNegative(double number) => BitConverter.DoubleToInt64Bits(number) < 0;

    /// <summary>The double nearest to <paramref name="digits"/> times ten to a power.</summary>
    public static double Parse(BigInteger digits, int power) =>
        double.TryParse(
            FormattableString.Invariant($"{digits}e{power}"),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : digits.Sign * double.PositiveInfinity;

    /// <param name="digits">The significant digits.</param>
    /// <param name="exponent">The power of ten of the first.</param>
    /// <param name="exponentFormat">How many digits the exponent has at least, as zeros.</param>
    public static string Scientific(string digits, int exponent, string exponentFormat) =>
        (digits.Length > 1 ? digits.Insert(1, ".") : digits)
        + (exponent < 0 ? "e-" : "e+")
        + Math.Abs(exponent).ToString(exponentFormat, CultureInfo.InvariantCulture);

    public static string Plain(string digits, int exponent) =>
        exponent < 0 ? "0." + new string('0', -exponent - 1) + digits
        : digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".")
        : digits.PadRight(exponent + 1, '0');

    private static (string Digits, int Exponent) Shortest(double number)
    {
        if (number == 0)
            return ("0", 0);

        var parts = Math.Abs(number).ToString("R", CultureInfo.InvariantCulture).Split('E');
        var power = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var wholeDigits = parts[0].Split('.')[0].Length;
        var all = parts[0].Replace(".", "");
        var digits = all.TrimStart('0');
        return (digits.TrimEnd('0'), power + wholeDigits - 1 - (all.Length - digits.Length));
    }
}
