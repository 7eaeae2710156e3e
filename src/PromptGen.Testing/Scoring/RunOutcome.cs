using PromptGen.Testing.Running;

namespace PromptGen.Testing.Scoring;

/// <summary>What a report counts: a case as a whole, or one reply of a case whose replies must all pass.</summary>
/// <param name="Case">The case.</param>
/// <param name="Only">That reply.</param>
/// <param name="Standing">How it ended.</param>
internal sealed record Entry(CaseOutcome Case, TrialResult? Only, Standing Standing)
{
    public string Title => Only?.Title ?? Case.Score.Title;
}

/// <summary>All cases of a run, each held to its rate and its baseline.</summary>
internal sealed record RunOutcome(List<CaseOutcome> Cases, bool IsStrict)
{
    public DateTimeOffset Date { get; } = DateTimeOffset.UtcNow;

    public string? BaselineName { get; init; }

    /// <summary>What the baseline has for the run's prompts, and the run does not.</summary>
    public List<string> OnlyInBaseline { get; init; } = [];

    public List<Entry> Entries { get; } =
    [
        .. Cases.SelectMany(one =>
            one.IsSummed
                ? [new Entry(one, Only: null, Held(one.Standing, IsStrict))]
                : one.Score.Results.Select(result => new Entry(one, result, Held(result.Standing, IsStrict)))
        ),
    ];

    public Standing Standing => Entries.Max(entry => entry.Standing);

    /// <param name="results">The run's.</param>
    /// <param name="baseline">What to compare with.</param>
    /// <param name="settings">The run's.</param>
    /// <param name="otherComparisons">How many comparisons of the same suite run apart from these.</param>
    public static RunOutcome Of(
        List<TrialResult> results,
        Baseline? baseline,
        RunSettings settings,
        int otherComparisons = 0
    )
    {
        var scores = CaseScore.Of(results);
        var models = scores.Where(score => score.Scored > 0).ToLookup(score => score.Key);
        var changes = new Dictionary<CaseScore, Change>();
        foreach (var score in scores)
        {
            if (
                baseline is not null
                && PartnerOf(score, [.. baseline.Cases[score.Key]], models[score.Key].Count()) is { } before
            )
                changes[score] = new Change(score, before, isSample: settings.Sample is not null);
        }

        // One row alone can never fail the test, so it does not raise the bar for the others.
        var tested = changes.Keys.Where(score => score.HasData && changes[score].Shared > 0).ToList();
        foreach (
            var (score, adjusted) in tested.Zip(
                Statistics.Holm(tested.ConvertAll(one => changes[one].P), otherComparisons)
            )
        )
            changes[score] = changes[score] with
            {
                AdjustedP = adjusted,
                Comparisons = tested.Count + otherComparisons,
            };

        return new RunOutcome(
            scores.ConvertAll(score => new CaseOutcome(score, baseline is not null, changes.GetValueOrDefault(score))),
            settings.IsStrict
        )
        {
            BaselineName = baseline?.Name,
            OnlyInBaseline = baseline is null ? [] : Gone(baseline, scores),
        };
    }

    public int Count(Standing standing) => Entries.Count(entry => entry.Standing == standing);

    private static Standing Held(Standing standing, bool isStrict) =>
        isStrict && standing == Standing.Skipped ? Standing.Failed : standing;

    private static EarlierCase? PartnerOf(CaseScore score, List<EarlierCase> earlier, int modelsNow) =>
        earlier.Find(one => one.Model == score.Model)
        ?? (earlier is [var only] && modelsNow == 1 && score.Scored > 0 ? only : null);

    private static List<string> Gone(Baseline baseline, List<CaseScore> scores)
    {
        var prompts = scores.Select(score => score.Target.File.PromptId + ": ").Distinct().ToList();
        return
        [
            .. baseline
                .Cases.Select(same => same.Key)
                .Except(scores.Select(score => score.Key))
                .Where(key => prompts.Exists(prompt => key.Name.StartsWith(prompt, StringComparison.Ordinal)))
                .Select(key => key.Variant.Length == 0 ? key.Name : $"{key.Name} [{key.Variant}]"),
        ];
    }
}
