using PromptGen.Testing.Data;
using PromptGen.Testing.Running;

namespace PromptGen.Testing.Scoring;

/// <summary>The repeats of one row.</summary>
internal sealed record RowScore(Row Row, List<TrialResult> Runs)
{
    /// <summary>The share of its answered repeats that pass, or null if it has none.</summary>
    public double? Score { get; } =
        Runs.Where(run => run.Counts).Average(run => (double?)(run.Standing == Standing.Passed ? 1 : 0));

    public Standing Standing =>
        Score is { } score ? (score == 1 ? Standing.Passed : Standing.Failed)
        : Runs.Exists(run => run.Has(FindingKind.Outage)) ? Standing.Unanswered
        : Standing.Skipped;

    /// <summary>The first check that failed, in one line.</summary>
    public string Reason =>
        Runs.SelectMany(run => run.Findings).FirstOrDefault(finding => finding.Kind == FindingKind.Failure) switch
        {
            null => "",
            { Expected: null } finding => Figures.Excerpt(finding.Message),
            var finding =>
                $"expected {Figures.Excerpt(finding.Expected)}, found {Figures.Excerpt(finding.Actual ?? "")}",
        };
}

/// <summary>One case, with one choice of variants and one model.</summary>
internal sealed class CaseScore
{
    private CaseScore(List<TrialResult> results)
    {
        Results = results;
        Rows =
        [
            .. results
                .Where(result => result.Trial.Filled is not null)
                .GroupBy(result => result.Trial.Filled!.Row.Key)
                .Select(same => new RowScore(same.First().Trial.Filled!.Row, [.. same])),
        ];
        Rate = Rows.Average(row => row.Score);
        Scored = Rows.Count(row => row.Score is not null);
    }

    public List<TrialResult> Results { get; }

    public List<RowScore> Rows { get; }

    /// <summary>The mean score of the rows that have one.</summary>
    public double? Rate { get; }

    /// <summary>How many rows have a score.</summary>
    public int Scored { get; }

    public Trial First => Results[0].Trial;

    public TestTarget Target => First.Target;

    public CaseKey Key => new(Target.Name, First.Variant);

    public string Model => First.Answerer;

    public bool HasData => Target.Case?.Data is not null;

    public string Title => TrialResult.TitleOf(First, run: null);

    public (double Low, double High)? Interval => Rate is { } rate ? Statistics.Wilson(rate, Scored) : null;

    public static List<CaseScore> Of(IEnumerable<TrialResult> results) =>
        [
            .. results
                .GroupBy(result => (result.Trial.Target.Name, result.Trial.Variant, result.Trial.Answerer))
                .Select(same => new CaseScore([.. same])),
        ];
}

/// <summary>A case with one choice of variants.</summary>
internal readonly record struct CaseKey(string Name, string Variant);
