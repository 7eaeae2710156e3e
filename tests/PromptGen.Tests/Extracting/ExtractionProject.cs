using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes.Extracting;
using PromptGen.Generator;

namespace PromptGen.Tests.Extracting;

/// <summary>A <see cref="TestProject"/> in a workspace, as an editor holds it.</summary>
internal sealed class ExtractionProject : IDisposable
{
    private readonly AdhocWorkspace _workspace = new();

    public ExtractionProject(TestProject source)
    {
        var empty = _workspace
            .AddProject("App", LanguageNames.CSharp)
            .WithMetadataReferences(TestProject.References)
            .WithCompilationOptions(source.Compilation().Options)
            .WithParseOptions(source.ParseOptions.WithDocumentationMode(DocumentationMode.Parse))
            .AddAnalyzerReference(new GeneratorReference());
        Document = source
            .AdditionalFiles.Aggregate(empty, (project, file) =>
                project.AddAdditionalDocument(Path.GetFileName(file.Path), file.Text, filePath: file.Path).Project
            )
            .AddDocument("Program.cs", SourceText.From(source.Code), filePath: "/app/Program.cs");
    }

    public Document Document { get; private set; }

    public void Dispose() => _workspace.Dispose();

    /// <summary>Moves the string that follows a mark in the code.</summary>
    public async Task<Extraction> MoveAsync(string mark, string id)
    {
        var model = await Document.GetSemanticModelAsync();
        var text = new StringFinder(model).At(
            model.SyntaxTree.ToString().IndexOf(mark, StringComparison.Ordinal) + mark.Length
        );
        var project = await PromptProject.OpenAsync(Document.Project, root: null, default);
        var moved = await new StringExtractor(Document, model, text, default).MoveAsync(project, id);
        Document = moved.Solution.GetDocument(Document.Id);
        return moved;
    }

    /// <summary>The code and the prompt files as they are now, to be built apart from the workspace.</summary>
    public static async Task<TestProject> SavedAsync(Document code)
    {
        var saved = new TestProject { Code = (await code.GetTextAsync()).ToString() };
        foreach (var file in code.Project.AdditionalDocuments.Where(file => file.FilePath != TestProject.ManifestPath))
            saved[Path.GetRelativePath("/app/prompts", file.FilePath).Replace('\\', '/')] = (
                await file.GetTextAsync()
            ).ToString();

        return saved;
    }

    private sealed class GeneratorReference : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> _generators = [new PromptGenerator().AsSourceGenerator()];

        public override string FullPath => typeof(PromptGenerator).Assembly.Location;

        public override object Id => this;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => _generators;

        public override ImmutableArray<ISourceGenerator> GetGeneratorsForAllLanguages() => _generators;
    }
}
