namespace PromptGen.Testing.Scoring;

internal static class Statistics
{
    /// <summary>The chance that a run's gate fails where nothing got worse.</summary>
    public const double Level = 0.05;

    private const double Z = 1.959963984540054;

    /// <summary>Wilson's 95% score interval of a rate over some rows.</summary>
    public static (double Low, double High) Wilson(double rate, int rows)
    {
        var weight = Z * Z / rows;
        var centre = (rate + (weight / 2)) / (1 + weight);
        var reach = Z * Math.Sqrt((rate * (1 - rate) / rows) + (weight / (4 * rows))) / (1 + weight);
        return (rate == 0 ? 0 : centre - reach, rate == 1 ? 1 : centre + reach);
    }

    /// <summary>The one-sided exact sign test: the chance of at least so many worse rows, if each change were a coin's toss.</summary>
    public static double SignTest(int worse, int better)
    {
        // Logarithms keep the terms of many thousand rows from vanishing.
        var changed = worse + better;
        var (sum, logTerm) = (0.0, -changed * Math.Log(2));
        for (var count = 0; count <= better; count++)
        {
            sum += Math.Exp(logTerm);
            logTerm += Math.Log((double)(changed - count) / (count + 1));
        }

        return Math.Min(1, sum);
    }

    /// <summary>Holm's adjusted p-values, in the order given.</summary>
    /// <param name="values">Those at hand.</param>
    /// <param name="others">How many more comparisons there are, whose values are not known.</param>
    public static double[] Holm(IReadOnlyList<double> values, int others = 0)
    {
        var adjusted = new double[values.Count];
        var (highest, left) = (0.0, values.Count + others);
        foreach (var index in Enumerable.Range(0, values.Count).OrderBy(index => values[index]))
        {
            highest = Math.Max(highest, Math.Min(1, values[index] * left));
            adjusted[index] = highest;
            left--;
        }

        return adjusted;
    }
}
