namespace PromptGen.Testing;

/// <summary>The result of one case, over all its variants and replies.</summary>
public sealed class PromptTestResult
{
    internal PromptTestResult(PromptTestOutcome outcome, string message) => (Outcome, Message) = (outcome, message);

    /// <summary>The worst outcome among them.</summary>
    public PromptTestOutcome Outcome { get; }

    /// <summary>Whether every check ran, and held as often as the case asks.</summary>
    public bool Passed => Outcome == PromptTestOutcome.Passed;

    /// <summary>Each check that failed or could not run, with its file and line and what was expected and found. For a case with data, its rate and a few rows.</summary>
    public string Message { get; }

    /// <summary>The outcome and the message.</summary>
    public override string ToString() => $"{Outcome}\n{Message}".TrimEnd();
}
