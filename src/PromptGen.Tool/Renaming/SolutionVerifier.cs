using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.Tool.Renaming;

/// <summary>Compiles a rename in memory, and refuses one that adds errors.</summary>
internal static class SolutionVerifier
{
    public static async Task VerifyAsync(
        Solution before,
        ChangeSet changes,
        IEnumerable<ProjectId> projects,
        CancellationToken cancellation
    )
    {
        async Task<List<Diagnostic>> ErrorsAsync(Project project) =>
            [
                .. (await project.GetCompilationAsync(cancellation))
                    ?.GetDiagnostics(cancellation)
                    .Where(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error)
                    ?? [],
            ];

        var after = await WithChangesAsync(before, changes, cancellation);
        foreach (var id in projects)
        {
            var (old, now) = (await ErrorsAsync(before.GetProject(id)!), await ErrorsAsync(after.GetProject(id)!));
            if (old.Exists(error => error.Id == "CS0518"))
                throw RenamePlan.Refuse(
                    $"The project {before.GetProject(id)!.Name} has not been restored, so its callers cannot be found. Run 'dotnet build' first."
                );
            if (now.Count > old.Count)
                throw RenamePlan.Refuse(
                    $"This code cannot be changed to match, so edit it first: {now.Find(error => old.TrueForAll(known => known.GetMessage(null) != error.GetMessage(null))) ?? now[0]}"
                );
        }
    }

    private static async Task<Solution> WithChangesAsync(
        Solution solution,
        ChangeSet changes,
        CancellationToken cancellation
    )
    {
        var moves = changes.All.Where(change => change.From != change.To).ToList();
        foreach (
            var document in solution
                .Projects.SelectMany(project => project.Documents.Concat(project.AdditionalDocuments))
                .Where(document => document.FilePath is not null)
                .ToList()
        )
        {
            if (changes.Find(document.FilePath!) is { } change)
            {
                solution =
                    document is Document
                        ? solution.WithDocumentText(document.Id, SourceText.From(change.NewText))
                        : solution
                            .RemoveAdditionalDocument(document.Id)
                            .AddAdditionalDocument(
                                DocumentId.CreateNewId(document.Project.Id),
                                document.Name,
                                SourceText.From(change.NewText),
                                filePath: change.To
                            );
            }
            else if (document.Name == "PromptGen.manifest")
            {
                var manifest = moves.Aggregate((await document.GetTextAsync(cancellation)).ToString(), (text, move) =>
                    text.Replace($"\t{move.From}\t", $"\t{move.To}\t")
                );
                solution = solution.WithAdditionalDocumentText(document.Id, SourceText.From(manifest));
            }
        }

        return solution;
    }
}
