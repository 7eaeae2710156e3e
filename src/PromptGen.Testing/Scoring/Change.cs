namespace PromptGen.Testing.Scoring;

/// <summary>How the rows of a case differ from those of its baseline.</summary>
internal sealed record Change
{
    private const double Tolerance = 1e-9;

    public Change(CaseScore now, EarlierCase before, bool isSample)
    {
        var pairs = now
            .Rows.Select(row => (Row: row, Before: before.Rows.GetValueOrDefault(row.Row.Key)?.Score))
            .Where(pair => pair is { Row.Score: not null, Before: not null })
            .ToList();
        var keys = now.Rows.Select(row => row.Row.Key).ToHashSet();
        Model = before.Model;
        Shared = pairs.Count;
        Before = pairs.Average(pair => pair.Before) ?? 0;
        After = pairs.Average(pair => pair.Row.Score) ?? 0;
        Worse = [.. pairs.Where(pair => pair.Row.Score < pair.Before - Tolerance).Select(pair => pair.Row)];
        Better = [.. pairs.Where(pair => pair.Row.Score > pair.Before + Tolerance).Select(pair => pair.Row)];
        OnlyNow =
        [
            .. now
                .Rows.Where(row => row.Score is not null && before.Rows.GetValueOrDefault(row.Row.Key)?.Score is null)
                .Select(row => row.Row.Label),
        ];
        OnlyBefore = [.. before.Rows.Where(row => !isSample && !keys.Contains(row.Key)).Select(row => row.Value.Label)];
        P = Statistics.SignTest(Worse.Count, Better.Count);
    }

    /// <summary>The baseline's.</summary>
    public string Model { get; }

    /// <summary>How many rows both sides answered. The rates are over these.</summary>
    public int Shared { get; }

    public double Before { get; }

    public double After { get; }

    public List<RowScore> Worse { get; }

    public List<RowScore> Better { get; }

    public List<string> OnlyNow { get; }

    public List<string> OnlyBefore { get; }

    public double P { get; }

    /// <summary>With Holm's correction for the run's other comparisons.</summary>
    public double AdjustedP { get; init; } = 1;

    /// <summary>How many comparisons the run has.</summary>
    public int Comparisons { get; init; } = 1;

    public bool IsWorse => AdjustedP <= Statistics.Level;

    /// <summary>Whether the test would not have failed even if every changed row had got worse.</summary>
    public bool IsUndecidable =>
        !IsWorse
        && Worse.Count > 0
        && Statistics.SignTest(Worse.Count + Better.Count, 0) * Comparisons > Statistics.Level;
}
