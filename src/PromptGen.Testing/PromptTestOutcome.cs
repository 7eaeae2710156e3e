namespace PromptGen.Testing;

/// <summary>How a case ended.</summary>
public enum PromptTestOutcome
{
    /// <summary>Every check ran, and held.</summary>
    Passed,

    /// <summary>No check failed, but some could not run, for want of a reply or a verdict.</summary>
    Skipped,

    /// <summary>A check failed, or the case, its recording or the model's service is at fault.</summary>
    Failed,
}
