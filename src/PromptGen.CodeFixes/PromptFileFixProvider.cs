using System.Collections.Immutable;
using System.Composition;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.CodeFixes;

/// <summary>Applies the edit that a PG0900 diagnostic carries to its prompt file.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, DocumentKinds = [nameof(TextDocumentKind.AdditionalDocument)])]
[Shared]
public sealed class PromptFileFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("PG0900");

    // Each fix is a choice about one name, so there is none to apply everywhere.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            var title = diagnostic.GetMessage(CultureInfo.InvariantCulture);
            context.RegisterCodeFix(
                CodeAction.Create(
                    title,
                    cancellation => ApplyAsync(context.TextDocument.Project, diagnostic, cancellation),
                    title
                ),
                diagnostic
            );
        }

        return Task.CompletedTask;
    }

    private static async Task<Solution> ApplyAsync(
        Project project,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        int Offset(string name) => int.Parse(diagnostic.Properties[name], CultureInfo.InvariantCulture);
        var document = project.AdditionalDocuments.First(candidate =>
            candidate.FilePath == diagnostic.Location.GetLineSpan().Path
        );
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return project.Solution.WithAdditionalDocumentText(
            document.Id,
            text.Replace(TextSpan.FromBounds(Offset("Start"), Offset("End")), diagnostic.Properties["Text"] ?? "")
        );
    }
}
