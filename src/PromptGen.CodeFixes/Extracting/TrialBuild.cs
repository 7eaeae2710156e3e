using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Compiles a changed solution in memory, to find what the change would add to its diagnostics.</summary>
internal sealed class TrialBuild(
    Solution before,
    IReadOnlyCollection<ProjectId> projects,
    CancellationToken cancellation
)
{
    private const string Generator = "PromptGen.Generator";

    private List<Diagnostic>? _old;

    /// <summary>The new errors and warnings, errors first.</summary>
    public async Task<List<Diagnostic>> NewInAsync(Solution after)
    {
        _old ??= await DiagnosticsAsync(before).ConfigureAwait(false);
        if (_old.Exists(error => error.Id == "CS0518"))
            throw new ExtractionException("The project has not been restored. Run 'dotnet build' first.");

        var known = _old.ToLookup(Key);
        var now = await DiagnosticsAsync(after).ConfigureAwait(false);
        return
        [
            .. now.GroupBy(Key)
                .SelectMany(same => same.Skip(known[same.Key].Count()))
                .OrderByDescending(diagnostic => diagnostic.Severity),
        ];
    }

    private static string Key(Diagnostic diagnostic) =>
        diagnostic.Id + diagnostic.GetMessage(CultureInfo.InvariantCulture);

    private async Task<List<Diagnostic>> DiagnosticsAsync(Solution solution)
    {
        var all = new List<Diagnostic>();
        foreach (var project in projects.Select(id => solution.GetProject(id)!))
        {
            if (await project.GetCompilationAsync(cancellation).ConfigureAwait(false) is not { } compilation)
                continue;

            all.AddRange(OfPrompts(project, compilation));
            all.AddRange(compilation.GetDiagnostics(cancellation));
        }

        return all.FindAll(diagnostic =>
            diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false }
        );
    }

    // A workspace keeps a generator's code, and hides its diagnostics.
    private ImmutableArray<Diagnostic> OfPrompts(Project project, Compilation compilation)
    {
        var generators = project
            .AnalyzerReferences.SelectMany(reference => reference.GetGenerators(LanguageNames.CSharp))
            .Where(generator => generator.GetGeneratorType().Assembly.GetName().Name == Generator)
            .ToList();
        if (generators.Count == 0 || project.ParseOptions is not CSharpParseOptions options)
            return ImmutableArray<Diagnostic>.Empty;

        var generated = compilation.SyntaxTrees.Where(tree =>
            tree.FilePath.Contains(generators[0].GetGeneratorType().FullName)
        );
        return CSharpGeneratorDriver
            .Create(
                generators,
                project.AnalyzerOptions.AdditionalFiles,
                options,
                project.AnalyzerOptions.AnalyzerConfigOptionsProvider
            )
            .RunGenerators(compilation.RemoveSyntaxTrees(generated), cancellation)
            .GetRunResult()
            .Diagnostics;
    }
}
