using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>What a column says that a part of the reply should be, and what it was.</summary>
internal sealed record Labelling(string Path, string Expected, string Actual);

/// <param name="Trial">What was tried.</param>
/// <param name="Findings">None if it passed.</param>
/// <param name="Reply">The reply with its tokens, time and verdicts, or null if there was none.</param>
internal sealed record TrialResult(Trial Trial, IReadOnlyList<Finding> Findings, RecordedReply? Reply)
{
    public IReadOnlyList<Labelling> Labels { get; init; } = [];

    public Standing Standing { get; } = Findings.Select(finding => finding.Standing).DefaultIfEmpty().Max();

    /// <summary>Whether every check ran. To count the others' failures alone would lower a rate.</summary>
    public bool Counts { get; } = Findings.All(finding => finding.Kind == FindingKind.Failure);

    /// <summary>The case's name, and what tells this trial from its others.</summary>
    public string Title => TitleOf(Trial, Trial.Run > 1 ? $"run {Trial.Run}" : null);

    /// <summary>A canned reply is named, since no model has passed the case.</summary>
    public static string TitleOf(Trial trial, string? run)
    {
        var which = string.Join(
            ", ",
            new[] { trial.Variant, trial.Model, run }.Where(part => !string.IsNullOrEmpty(part))
        );
        return trial.Target.Name
            + (which.Length == 0 ? "" : $" [{which}]")
            + (trial.Source == ReplySource.Canned ? " (canned reply)" : "");
    }

    public bool Has(FindingKind kind) => Findings.Any(finding => finding.Kind == kind);
}
