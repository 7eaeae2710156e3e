using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.MSBuild;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Adds the C# callers to a rename, and has the result verified before any file is touched.</summary>
internal static class SolutionUpdater
{
    /// <returns>The lines that seem to use an old name and cannot be changed.</returns>
    public static async Task<List<Mention>> AddCallersAsync(
        RenamePlan plan,
        NameMap names,
        string? chosen,
        CancellationToken cancellation
    )
    {
        var candidates = Solutions.Candidates(plan.Root, chosen);
        if (names.OldWords.Count == 0)
            return [];

        string? failure = null;
        foreach (var path in candidates)
        {
            Terminal.Note($"Looking for callers in {Path.GetRelativePath(".", path)}...");
            using var workspace = MSBuildWorkspace.Create();
            var solution = WithOpenTexts(
                await Solutions.OpenAsync(workspace, path, cancellation),
                plan.Changes.OpenTexts
            );
            var owners = solution
                .Projects.Where(project =>
                    project.AdditionalDocuments.Any(document =>
                        document.FilePath is { } file && plan.PathOf(file) is not null
                    )
                )
                .ToList();
            failure ??= workspace
                .Diagnostics.FirstOrDefault(one => one.Kind == WorkspaceDiagnosticKind.Failure)
                ?.Message;
            if (owners.Count == 0)
                continue;

            var graph = solution.GetProjectDependencyGraph();
            var affected = new HashSet<ProjectId>();
            foreach (var owner in owners)
            {
                var library = await FindLibraryAsync(owner, cancellation);
                foreach (var project in graph.GetProjectsThatTransitivelyDependOnThisProject(owner.Id).Append(owner.Id))
                {
                    affected.Add(project);
                    await RewriteAsync(solution.GetProject(project)!, library, plan, names, cancellation);
                }
            }

            var left = await new UnchangedCallers(names).InSolutionAsync(
                Path.GetDirectoryName(path)!,
                solution,
                affected,
                cancellation
            );
            await SolutionVerifier.VerifyAsync(solution, plan, affected, left, cancellation);
            return left;
        }

        if (
            candidates.Exists(path =>
                path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase) || chosen is not null
            )
        )
            throw RenamePlan.Refuse(
                $"No project in {string.Join(" or ", candidates.Select(Path.GetFileName))} has these prompts. "
                    + (failure ?? "Run 'dotnet build' first, or name the solution with --solution.")
            );

        Terminal.Note("note: no C# project was found above the prompt folder, so only prompt files change.");
        return Path.GetDirectoryName(plan.Root) is { } beside ? new UnchangedCallers(names).InFolder(beside) : [];
    }

    private static Solution WithOpenTexts(Solution solution, IReadOnlyDictionary<string, string> texts)
    {
        var documents = solution.Projects.SelectMany(project => project.Documents.Concat(project.AdditionalDocuments));
        foreach (var document in texts.Count > 0 ? documents.ToList() : [])
        {
            if (document.FilePath is not { } path || !texts.TryGetValue(Links.RealPath(path), out var text))
                continue;

            solution =
                document is Document
                    ? solution.WithDocumentText(document.Id, SourceText.From(text))
                    : solution.WithAdditionalDocumentText(document.Id, SourceText.From(text));
        }

        return solution;
    }

    private static bool IsBuildOutput(Document document) =>
        Path.GetRelativePath(Path.GetDirectoryName(document.Project.FilePath)!, document.FilePath!)
            .Split(Path.DirectorySeparatorChar)
            .Contains("obj", PathRules.Current.Comparer);

    private static async Task<INamedTypeSymbol> FindLibraryAsync(Project project, CancellationToken cancellation)
    {
        var compilation = await project.GetCompilationAsync(cancellation);
        return (compilation is null ? null : GeneratedSymbols.FindLibrary(compilation))
            ?? throw RenamePlan.Refuse(
                $"The project {project.Name} has no generated prompts yet. Run 'dotnet build' first."
            );
    }

    private static async Task RewriteAsync(
        Project project,
        INamedTypeSymbol library,
        RenamePlan plan,
        NameMap names,
        CancellationToken cancellation
    )
    {
        foreach (
            var document in project.Documents.Where(document =>
                document.FilePath is not null && !IsBuildOutput(document)
            )
        )
        {
            var model = await document.GetSemanticModelAsync(cancellation);
            var edits = model is null ? [] : new CallerRewriter(model, library, names).FindEdits();
            if (
                edits.Count > 0
                && plan.Changes.OfFile(document.FilePath!).OldText.Length
                    != (await document.GetTextAsync(cancellation)).Length
            )
                throw RenamePlan.Refuse(
                    $"'{document.FilePath}' is in an encoding that cannot be edited safely. Save it as UTF-8."
                );
            edits.ForEach(plan.Changes.Add);
        }
    }
}
