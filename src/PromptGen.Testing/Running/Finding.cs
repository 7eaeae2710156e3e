using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Testing.Running;

/// <summary>An outcome, with a failure of the service told apart from one of the prompt. The later is the worse.</summary>
internal enum Standing
{
    Passed,
    Skipped,
    Unanswered,
    Failed,
}

internal enum FindingKind
{
    /// <summary>A check could not run.</summary>
    Skip,

    /// <summary>A model's service failed, which says nothing of the prompt.</summary>
    Outage,

    /// <summary>A check failed, which a pass rate may allow for.</summary>
    Failure,

    /// <summary>The recorded reply answers another request.</summary>
    Stale,

    /// <summary>The case cannot be run as it is written.</summary>
    Fault,
}

/// <summary>A check that failed or could not run.</summary>
/// <param name="Kind">Which of the two, and why.</param>
/// <param name="At">Gives the line of the test file, which takes time to find.</param>
/// <param name="Message">What it is about.</param>
internal sealed record Finding(FindingKind Kind, Func<Place> At, string Message)
{
    private const int MostShown = 2000;

    public string? Expected { get; init; }

    public string? Actual { get; init; }

    public Standing Standing =>
        Kind switch
        {
            FindingKind.Skip => Standing.Skipped,
            FindingKind.Outage => Standing.Unanswered,
            _ => Standing.Failed,
        };

    public string Line => At() is var place ? $"{place.Path}({place.Line + 1})" : "";

    public static Finding Failure(Span at, string message) => new(FindingKind.Failure, at.ToPlace, message);

    public static Finding Skip(Span at, string message) => new(FindingKind.Skip, at.ToPlace, message);

    public static Finding Outage(Span at, string message) => new(FindingKind.Outage, at.ToPlace, message);

    public static Finding Stale(Span at, string why) =>
        new(FindingKind.Stale, at.ToPlace, $"its recording is stale, because {why}. Record it again.");

    public static Finding Fault(Span at, string message) => new(FindingKind.Fault, at.ToPlace, message);

    public static Finding Of(Problem problem) => new(FindingKind.Fault, () => problem.Place, problem.Message);

    public override string ToString() => $"{Line}: {Message}{Comparison}";

    /// <summary>The lines that follow the message, with long values cut.</summary>
    public string Comparison => Labelled("expected: ", Expected) + Labelled("actual:   ", Actual);

    private static string Labelled(string label, string? value) =>
        value is null ? ""
        : value.Length <= MostShown ? $"\n  {label}{value}"
        : $"\n  {label}{Values.TextCut.Before(value, MostShown)}... ({value.Length} characters)";
}
