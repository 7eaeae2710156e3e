using PromptGen.Testing.Running;

namespace PromptGen.Testing.Scoring;

/// <summary>Decides whether a case passes, by its rate and by its baseline.</summary>
/// <param name="Score">Its rows.</param>
/// <param name="IsCompared">Whether the run has a baseline.</param>
/// <param name="Change">Null if no baseline has the case.</param>
internal sealed record CaseOutcome(CaseScore Score, bool IsCompared, Change? Change)
{
    private const double Tolerance = 1e-9;

    /// <summary>The least rate that passes, or null if only the comparison counts.</summary>
    public double? Needed => Score.Target.Case?.PassRate ?? (IsCompared && Score.HasData ? null : 1);

    /// <summary>Whether reports show it as one result, and not as one for each reply.</summary>
    public bool IsSummed =>
        Score.Rows.Count > 0 && (Score.HasData || Needed < 1 || (Score.Results.Count > 1 && Has(FindingKind.Stale)));

    // Where all must pass, a failed check decides even if others could not run.
    public bool MissesRate => Score.Rate < Needed - Tolerance || (Needed == 1 && Has(FindingKind.Failure));

    /// <summary>Whether the baseline has the case, and none of the rows that were answered.</summary>
    public bool SharesNoRows => Score is { HasData: true, Scored: > 0 } && Change is { Shared: 0 };

    /// <summary>Whether it has neither a rate to reach nor anything to be compared with.</summary>
    public bool IsUngated => Needed is null && Change is null && Score.Scored > 0;

    public Standing Standing =>
        MissesRate || SharesNoRows || Change?.IsWorse == true || Has(FindingKind.Stale) || Has(FindingKind.Fault)
            ? Standing.Failed
        : Has(FindingKind.Outage) ? Standing.Unanswered
        : IsUngated || Has(FindingKind.Skip) ? Standing.Skipped
        : Standing.Passed;

    private bool Has(FindingKind kind) => Score.Results.Exists(result => result.Has(kind));
}
