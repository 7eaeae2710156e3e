using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;

namespace PromptGen.Generator.Pipeline;

/// <summary>Turns the compiler's problems into Roslyn's diagnostics.</summary>
internal static class Reporting
{
    // An error means that a prompt has no working code, so no setting may silence it.
    private static readonly Dictionary<Rule, DiagnosticDescriptor> Descriptors = Rule.All.ToDictionary(
        rule => rule,
        rule => new DiagnosticDescriptor(
            rule.Id,
            rule.Title,
            "{0}",
            "PromptGen",
            rule.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            isEnabledByDefault: true,
            description: $"{rule.Title}. See {rule.Id} in PromptGen's docs/diagnostics.md.",
            customTags: rule.IsError && rule != Rule.RouteInput ? [WellKnownDiagnosticTags.NotConfigurable] : []
        )
    );

    public static DiagnosticDescriptor DescriptorOf(Rule rule) => Descriptors[rule];

    public static Location LocationOf(Place place) =>
        Location.Create(
            place.Path,
            TextSpan.FromBounds(place.Start, place.End),
            new LinePositionSpan(
                new LinePosition(place.Line, place.Column),
                new LinePosition(place.EndLine, place.EndColumn)
            )
        );

    /// <summary>Every problem once: one in a shared file is found by each prompt that uses it.</summary>
    public static Sequence<Problem> Gather(
        IReadOnlyList<CompiledPrompt> prompts,
        Library library,
        IEnumerable<Problem> others,
        SourceFile? lockFile
    )
    {
        var problems = library.ProblemsWith(prompts).Concat(others).Distinct().ToList();
        return new(
            lockFile is null || problems.Exists(problem => problem.Rule.IsError)
                ? problems
                : problems.Concat(BreakingChanges.Unannounced(lockFile, library.Admitted(prompts), library.Routes))
        );
    }

    public static void Report(SourceProductionContext output, Sequence<Problem> problems)
    {
        foreach (var problem in problems)
            output.ReportDiagnostic(
                Diagnostic.Create(DescriptorOf(problem.Rule), LocationOf(problem.Place), problem.Message)
            );
    }
}
