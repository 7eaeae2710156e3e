using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Compiler.Formats;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>A move that has been compiled, and is ready to be written.</summary>
/// <param name="Solution">The solution after it.</param>
/// <param name="Path">The new file's full path.</param>
/// <param name="Text">Its content.</param>
/// <param name="Changes">The edits to the C# file.</param>
/// <param name="Notes">What the user should know.</param>
internal sealed record Extraction(
    Solution Solution,
    string Path,
    string Text,
    IReadOnlyList<TextChange> Changes,
    IReadOnlyList<string> Notes
);

/// <summary>Moves a C# string to a prompt file, and leaves a typed call. The editor and the tool share it.</summary>
internal sealed class StringExtractor(
    Document document,
    SemanticModel model,
    ExpressionSyntax text,
    CancellationToken cancellation
)
{
    /// <exception cref="ExtractionException">The result would not compile, or not give the same text.</exception>
    public async Task<Extraction> MoveAsync(PromptProject project, string id)
    {
        var path = PromptIds.ToPath(id);
        if (project.Has(path))
            throw new ExtractionException($"There is a prompt '{path.Id}' already. Choose another id.");

        var parts = new StringParts(model).Of(text);
        CheckIsMovable(parts);

        // The project's own types and library read best, and the plainer forms are there for where those do not compile cleanly.
        var trial = new TrialBuild(document.Project.Solution, AffectedProjects(), cancellation);
        foreach (var (usesOwnTypes, usesLibraryInScope) in new[] { (true, true), (true, false), (false, true) })
        {
            var neat = await WriteAsync(project, path, parts, usesOwnTypes, usesLibraryInScope).ConfigureAwait(false);
            var objections = await trial.NewInAsync(neat.Solution).ConfigureAwait(false);
            if (objections.Count == 0)
                return neat;
        }

        var plain = await WriteAsync(project, path, parts, usesOwnTypes: false, usesLibraryInScope: false)
            .ConfigureAwait(false);
        var problems = await trial.NewInAsync(plain.Solution).ConfigureAwait(false);
        return problems is [{ Severity: DiagnosticSeverity.Error } error, ..]
            ? throw new ExtractionException($"The result would not compile: {error}")
            : plain with
            {
                Notes = [.. plain.Notes, .. problems.Select(warning => $"There is a new warning: {warning}")],
            };
    }

    private void CheckIsMovable(List<StringPart> parts)
    {
        if (!parts.Exists(part => part is LiteralPart))
            throw new ExtractionException("The string has no text of its own to move.");
        if (text.DescendantTrivia().Any(trivia => trivia.IsDirective && text.Span.Contains(trivia.Span)))
            throw new ExtractionException(
                "The string has a preprocessor directive among its parts. Move each part by itself."
            );
        if (
            model
                .GetDiagnostics(text.Span, cancellation)
                .FirstOrDefault(one => one.DefaultSeverity == DiagnosticSeverity.Error) is
            { } error
        )
            throw new ExtractionException($"The string does not compile: {error}");

        // A method that takes the holes apart, as for SQL parameters or a culture, often has an overload for plain text too.
        var target = model.GetTypeInfo(text, cancellation).ConvertedType;
        var isHandled =
            target
                ?.GetAttributes()
                .Any(attribute => attribute.AttributeClass?.Name == "InterpolatedStringHandlerAttribute") == true;
        var isAppended =
            target?.ContainingType?.Name == "StringBuilder"
            && text.Parent?.Parent is ArgumentListSyntax { Arguments.Count: 1 };
        if (target?.Name is nameof(FormattableString) or nameof(IFormattable) || (isHandled && !isAppended))
            throw new ExtractionException(
                $"The string is passed as {target!.Name}, whose receiver formats the holes itself. Assign it to a string first."
            );
    }

    private List<Document> Copies() =>
        [document, .. document.GetLinkedDocumentIds().Select(id => document.Project.Solution.GetDocument(id)!)];

    /// <summary>Those that compile the file and, where a constant stops being one, those that may use it.</summary>
    private HashSet<ProjectId> AffectedProjects()
    {
        var owners = Copies().ConvertAll(copy => copy.Project.Id);
        var graph = document.Project.Solution.GetProjectDependencyGraph();
        var isConstantField = CallWriter.ConstantOf(text) is FieldDeclarationSyntax;
        return
        [
            .. owners,
            .. isConstantField ? owners.SelectMany(graph.GetProjectsThatTransitivelyDependOnThisProject) : [],
        ];
    }

    private async Task<Extraction> WriteAsync(
        PromptProject project,
        PromptPath path,
        List<StringPart> parts,
        bool usesOwnTypes,
        bool usesLibraryInScope
    )
    {
        var draft = new DraftBuilder(model, usesOwnTypes).Build(parts);
        var prompt = new DraftWriter(draft, path.Path).Write(project.SetsSyntax);
        var solution = document.Project.Solution;

        // A project with several target frameworks is loaded once for each.
        foreach (
            var owner in Copies()
                .Select(copy => copy.Project)
                .Where(owner => owner.FilePath == document.Project.FilePath && PromptProject.UsesPromptGen(owner))
        )
            solution = await project
                .AddAsync(solution.GetProject(owner.Id)!, path, prompt.Source.File.Saved, cancellation)
                .ConfigureAwait(false);

        var withPrompt = await solution
            .GetDocument(document.Id)!
            .GetSemanticModelAsync(cancellation)
            .ConfigureAwait(false);
        var same = (ExpressionSyntax)
            (await withPrompt!.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false)).FindNode(
                text.Span,
                getInnermostNodeForTie: true
            );
        var changes = new CallWriter(withPrompt, same).Write(draft, prompt, usesLibraryInScope);
        var code = (await document.GetTextAsync(cancellation).ConfigureAwait(false)).WithChanges(changes);
        return new Extraction(
            solution.WithDocumentText(Copies().Select(copy => copy.Id), code),
            project.PathOf(path),
            prompt.Source.File.Saved,
            changes,
            [.. draft.Notes, .. project.Notes]
        );
    }
}
