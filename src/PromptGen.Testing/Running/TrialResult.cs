using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <param name="Trial">What was tried.</param>
/// <param name="Findings">None if it passed.</param>
/// <param name="Reply">The reply with its tokens, time and verdicts, or null if there was none.</param>
internal sealed record TrialResult(Trial Trial, IReadOnlyList<Finding> Findings, RecordedReply? Reply)
{
    public PromptTestOutcome Outcome => Findings.Select(finding => finding.Outcome).DefaultIfEmpty().Max();

    /// <summary>The case's name, and what tells this trial from its others.</summary>
    public string Title
    {
        get
        {
            string?[] parts = [Trial.Variant, Trial.Model, Trial.Run > 1 ? $"run {Trial.Run}" : null];
            var which = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
            return which.Length == 0 ? Trial.Target.Name : $"{Trial.Target.Name} [{which}]";
        }
    }

    public IEnumerable<string> Describe() =>
        Findings.Select(finding =>
            $"{finding.Place.Path}({finding.Place.Line + 1}): {Title}: {finding.Message}{finding.Comparison}"
        );
}
