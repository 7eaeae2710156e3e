using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Testing.Running;

/// <summary>A check that failed or could not run.</summary>
/// <param name="Outcome">Which of the two.</param>
/// <param name="Place">The line of the test file.</param>
/// <param name="Message">What it is about.</param>
internal sealed record Finding(PromptTestOutcome Outcome, Place Place, string Message)
{
    private const int MostShown = 2000;

    public string? Expected { get; init; }

    public string? Actual { get; init; }

    /// <summary>Whether a model's service failed, which says nothing of the prompt.</summary>
    public bool IsOfService { get; init; }

    public static Finding Failure(Span at, string message) => new(PromptTestOutcome.Failed, at.ToPlace(), message);

    public static Finding Skip(Span at, string message) => new(PromptTestOutcome.Skipped, at.ToPlace(), message);

    public static Finding Of(Problem problem) => new(PromptTestOutcome.Failed, problem.Place, problem.Message);

    /// <summary>The lines that follow the message, with long values cut.</summary>
    public string Comparison => Line("expected: ", Expected) + Line("actual:   ", Actual);

    private static string Line(string label, string? value) =>
        value is null ? ""
        : value.Length <= MostShown ? $"\n  {label}{value}"
        : $"\n  {label}{Values.TextCut.Before(value, MostShown)}... ({value.Length} characters)";
}
