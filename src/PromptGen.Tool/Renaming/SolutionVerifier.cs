using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Compiles a rename in memory, and refuses one that adds errors.</summary>
internal static class SolutionVerifier
{
    public static async Task VerifyAsync(
        Solution before,
        RenamePlan plan,
        IEnumerable<ProjectId> projects,
        IEnumerable<Mention> left,
        CancellationToken cancellation
    )
    {
        // Razor's generated code fails until the user has changed the lines that were listed for them.
        var listed = left.Select(mention => mention.Path).ToHashSet(PathRules.Current.Comparer);
        bool IsLeftToUser(Diagnostic error) =>
            error.Location.GetMappedLineSpan() is { HasMappedPath: true } place && listed.Contains(place.Path);

        async Task<List<Diagnostic>> ErrorsAsync(Project project) =>
            [
                .. (await project.GetCompilationAsync(cancellation))
                    ?.GetDiagnostics(cancellation)
                    .Where(diagnostic =>
                        diagnostic.DefaultSeverity == DiagnosticSeverity.Error && !IsLeftToUser(diagnostic)
                    )
                    ?? [],
            ];

        var after = await WithChangesAsync(before, plan, cancellation);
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
        RenamePlan plan,
        CancellationToken cancellation
    )
    {
        var documents = solution.Projects.SelectMany(project => project.Documents.Concat(project.AdditionalDocuments));
        foreach (var document in documents.Where(document => document.FilePath is not null).ToList())
        {
            var path = document.FilePath!;
            var edited = plan.Changes.EditedText(path) is { } text ? SourceText.From(text) : null;
            if (document is Document)
            {
                solution = edited is null ? solution : solution.WithDocumentText(document.Id, edited);
            }
            else if (document.Name == "PromptGen.manifest")
            {
                var manifest = (await document.GetTextAsync(cancellation)).ToString();
                solution = solution.WithAdditionalDocumentText(document.Id, SourceText.From(WithMoves(manifest, plan)));
            }
            else if (edited is not null || Moved(path, plan) != path)
            {
                solution = solution
                    .RemoveAdditionalDocument(document.Id)
                    .AddAdditionalDocument(
                        DocumentId.CreateNewId(document.Project.Id),
                        document.Name,
                        edited ?? await document.GetTextAsync(cancellation),
                        filePath: Moved(path, plan)
                    );
            }
        }

        return solution;
    }

    private static string WithMoves(string manifest, RenamePlan plan) =>
        string.Join(
            '\n',
            manifest
                .Split('\n')
                .Select(line =>
                    line.Split('\t', 3) is ["file", var path, var rest] ? $"file\t{Moved(path, plan)}\t{rest}" : line
                )
        );

    /// <summary>A file's new path, with the root spelled as its project spells it.</summary>
    private static string Moved(string fullPath, RenamePlan plan) =>
        plan.PathOf(fullPath) is { } path
            ? fullPath[..^path.Length] + plan.NewPath(path).Replace('/', Path.DirectorySeparatorChar)
            : fullPath;
}
