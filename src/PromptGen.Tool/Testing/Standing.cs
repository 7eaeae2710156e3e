using PromptGen.Testing;
using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>A trial's outcome, with a failure of the service told apart from one of the prompt.</summary>
internal enum Standing
{
    Passed,
    Skipped,
    Unanswered,
    Failed,
}

internal static class Standings
{
    public static Standing StandingOf(this Finding finding) =>
        finding.Outcome == PromptTestOutcome.Skipped ? Standing.Skipped
        : finding.IsOfService ? Standing.Unanswered
        : Standing.Failed;

    public static Standing StandingOf(this TrialResult result) =>
        result.Findings.Select(StandingOf).DefaultIfEmpty().Max();

    public static string Word(this Standing standing) => standing.ToString().ToLowerInvariant();

    /// <summary>Its title, which for a canned reply says so, since no model has passed it.</summary>
    public static string Label(this TrialResult result) =>
        result.Trial.Source == ReplySource.Canned ? $"{result.Title} (canned reply)" : result.Title;
}
