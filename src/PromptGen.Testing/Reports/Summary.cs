using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;
using static System.FormattableString;

namespace PromptGen.Testing.Reports;

/// <summary>A sentence about a case.</summary>
/// <param name="Words">Ours.</param>
/// <param name="Quoted">What follows them, which holds the user's or a model's text.</param>
internal sealed record Remark(string Words, string Quoted = "")
{
    public override string ToString() => $"{Words} {Quoted}".Trim();
}

/// <summary>What every report says of a case. It is a few lines, however many rows there are.</summary>
internal static class Summary
{
    private const int MostNamed = 3;
    private const int MostFlipped = 5;

    public static string Totals(RunOutcome run) =>
        string.Join(
            ", ",
            Enum.GetValues<Standing>()
                .Where(standing => standing is Standing.Passed or Standing.Failed || run.Count(standing) > 0)
                .Select(standing => $"{run.Count(standing)} {standing.Word()}")
        );

    public static IEnumerable<Remark> Of(RunOutcome run) =>
        run.OnlyInBaseline.Count == 0
            ? []
            :
            [
                new Remark(
                    $"Only the baseline has {Figures.Count(run.OnlyInBaseline.Count, "case")}:",
                    Named(run.OnlyInBaseline)
                ),
            ];

    public static List<Remark> Of(Entry entry) =>
        entry.Only is { } only
            ? [.. only.Findings.Select(finding => new Remark("", finding.ToString())), .. OfFlip(entry.Case, only)]
            : [.. OfRate(entry.Case), .. OfChange(entry.Case), .. OfUncounted(entry.Case.Score), .. OfRows(entry.Case)];

    public static string Rate(CaseScore score) =>
        score is not { Rate: { } rate, Interval: var (low, high) } ? ""
        : score.HasData
            ? $"{Figures.Percent(rate)} of {Figures.Count(score.Scored, "row")} (95% interval {Figures.Percent(low)} to {Figures.Percent(high)})"
        : $"{Figures.Percent(rate)} of {Figures.Count(score.Results.Count(result => result.Counts), "run")}";

    public static string Points(Change change) =>
        Invariant($"{(change.After - change.Before) * 100:+0.0;-0.0;0.0} points");

    private static string Named(List<string> labels) =>
        string.Join("; ", labels.Take(MostNamed)) + (labels.Count > MostNamed ? "; …" : "");

    private static IEnumerable<Remark> OfFlip(CaseOutcome outcome, TrialResult only)
    {
        if (outcome.Change is { Worse.Count: > 0 } && only.Standing == Standing.Failed)
            yield return new Remark("It did better in the baseline.");
    }

    private static IEnumerable<Remark> OfRate(CaseOutcome outcome)
    {
        if (outcome.Score.Rate is null)
            yield break;

        var needed = outcome.Needed is { } rate ? $"; it needs {Figures.Percent(rate)}" : "";
        var advice = outcome is { MissesRate: true, Score.Target.Case.PassRate: null }
            ? " unless it has a 'pass_rate'"
            : "";
        yield return new Remark($"{Rate(outcome.Score)}{needed}{advice}.");
    }

    private static IEnumerable<Remark> OfChange(CaseOutcome outcome)
    {
        if (outcome is { IsCompared: true, Change: null, Score.Scored: > 0 })
            yield return new Remark(
                $"The baseline does not have this case with this model{(outcome.IsUngated ? ", and it has no 'pass_rate', so nothing was decided" : "")}."
            );
        if (outcome.SharesNoRows)
            yield return new Remark(
                "The baseline shares no rows with it, so they cannot be compared. Rows pair by the values of their inputs."
            );
        if (outcome.Change is not { } change)
            yield break;

        var isSameModel = change.Model == outcome.Score.Model;
        if (change.Shared > 0)
            yield return new Remark(
                $"{Points(change)} from {Figures.Percent(change.Before)} on {Figures.Count(change.Shared, "shared row")}: {change.Worse.Count} worse, {change.Better.Count} better. {Verdict(change)}{(isSameModel ? "" : " The baseline's model is:")}",
                isSameModel ? "" : change.Model
            );
        if (change.OnlyNow.Count > 0)
            yield return new Remark(
                $"Only this run has {Figures.Count(change.OnlyNow.Count, "row")}:",
                Named(change.OnlyNow)
            );
        if (change.OnlyBefore.Count > 0)
            yield return new Remark(
                $"Only the baseline has {Figures.Count(change.OnlyBefore.Count, "row")}:",
                Named(change.OnlyBefore)
            );
    }

    private static string Verdict(Change change)
    {
        var p = change.AdjustedP < 0.001 ? "p < 0.001" : Invariant($"p = {change.AdjustedP:0.###}");
        return change.IsWorse ? $"It got worse ({p})."
            : change.IsUndecidable ? "Too few rows changed to tell."
            : change.Worse.Count > change.Better.Count ? $"That may be chance ({p})."
            : "It is no worse.";
    }

    /// <summary>One line for each cause, with the first that had it.</summary>
    private static IEnumerable<Remark> OfUncounted(CaseScore score) =>
        from found in score.Rows.SelectMany(row =>
            row.Runs.SelectMany(run => run.Findings.Select(finding => (Finding: finding, row.Row.Key, Run: run)))
        )
        where found.Finding.Kind != FindingKind.Failure
        group found by found.Finding.Kind into same
        let count = score.HasData
            ? Figures.Count(same.DistinctBy(one => one.Key).Count(), "row")
            : Figures.Count(same.Select(one => one.Run.Trial.Run).Distinct().Count(), "run")
        select new Remark(
            same.Key switch
            {
                FindingKind.Outage => $"{count} unanswered:",
                FindingKind.Skip => $"{count} skipped:",
                _ => $"{count}:",
            },
            same.First().Finding.ToString()
        );

    private static IEnumerable<Remark> OfRows(CaseOutcome outcome)
    {
        if (outcome.Change is { Shared: > 0 } change && change.Worse.Count + change.Better.Count > 0)
            return change
                .Worse.Take(MostFlipped)
                .Select(row => new Remark("worse:", $"{row.Row.Label}: {row.Reason}"))
                .Concat(
                    change.Better.Take(MostFlipped - MostNamed).Select(row => new Remark("better:", row.Row.Label))
                );

        return (outcome.MissesRate ? outcome.Score.Rows : [])
            .Where(row => row.Reason.Length > 0)
            .Take(MostFlipped)
            .Select(row => new Remark("failed:", $"{row.Row.Label}: {row.Reason}"));
    }
}
