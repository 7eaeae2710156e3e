using System.Numerics;

namespace PromptGen.Values;

/// <summary>Whole numbers of any size. A template holds each as the smallest of int, long and BigInteger.</summary>
internal static class WholeNumbers
{
    /// <summary>Up to here a double holds every whole number.</summary>
    private const double LargestExact = 9_007_199_254_740_992;

    public static BigInteger? Of(object? value) =>
        value switch
        {
            int small => small,
            long large => large,
            BigInteger huge => huge,
            _ => null,
        };

    public static object Fit(long number) =>
        number is >= int.MinValue and <= int.MaxValue ? (int)number : (object)number;

    public static object Fit(BigInteger number)
    {
        if (number >= int.MinValue && number <= int.MaxValue)
            return (int)number;

        return number >= long.MinValue && number <= long.MaxValue ? (long)number : (object)number;
    }

    /// <summary>For a double that stands for any number: 2 as a whole number, and 2.5 as it is.</summary>
    public static object IfWhole(double number) =>
        number % 1 == 0 && Math.Abs(number) <= LargestExact ? Fit((long)number) : number;
}
