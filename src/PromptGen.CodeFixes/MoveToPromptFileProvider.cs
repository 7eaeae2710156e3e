using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.CodeFixes.Extracting;

namespace PromptGen.CodeFixes;

/// <summary>Offers to move the string at the caret to a prompt file.</summary>
[ExportCodeRefactoringProvider(LanguageNames.CSharp, Name = nameof(MoveToPromptFileProvider))]
[Shared]
public sealed class MoveToPromptFileProvider : CodeRefactoringProvider
{
    public override async Task ComputeRefactoringsAsync(CodeRefactoringContext context)
    {
        if (!PromptProject.UsesPromptGen(context.Document.Project))
            return;

        var model = await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);
        if (
            model is not null
            && new StringFinder(model).At(context.Span.Start) is { } text
            && StringFinder.IsProse(text)
        )
            context.RegisterRefactoring(new Move(context.Document, model, text));
    }

    /// <summary>Notes, and the reason for a refusal, are shown in the preview. A refused move changes nothing.</summary>
    private sealed class Move(Document document, SemanticModel model, ExpressionSyntax text) : CodeAction
    {
        public override string Title => "Move to prompt file";

        public override string EquivalenceKey => nameof(MoveToPromptFileProvider);

        protected override async Task<Solution?> GetChangedSolutionAsync(CancellationToken cancellationToken)
        {
            try
            {
                var project = await PromptProject
                    .OpenAsync(document.Project, root: null, cancellationToken)
                    .ConfigureAwait(false);
                var moved = await new StringExtractor(document, model, text, cancellationToken)
                    .MoveAsync(project, PromptIds.Suggest(text, project))
                    .ConfigureAwait(false);
                var call = moved.Changes.Sum(change =>
                    change.Span == text.Span ? text.SpanStart : change.NewText!.Length - change.Span.Length
                );
                return await AnnotateAsync(
                        moved.Solution,
                        call,
                        moved.Notes.Select(WarningAnnotation.Create),
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
            catch (ExtractionException refusal)
            {
                return await AnnotateAsync(
                        document.Project.Solution,
                        text.SpanStart,
                        [ConflictAnnotation.Create(refusal.Message)],
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
        }

        private async Task<Solution> AnnotateAsync(
            Solution solution,
            int position,
            IEnumerable<SyntaxAnnotation> annotations,
            CancellationToken cancellation
        )
        {
            var root = await solution.GetDocument(document.Id)!.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
            var node = root!.FindToken(position).Parent!;
            return solution.WithDocumentSyntaxRoot(
                document.Id,
                root.ReplaceNode(node, node.WithAdditionalAnnotations(annotations))
            );
        }
    }
}
