using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.MSBuild;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Emit;
using PromptGen.Generator.Pipeline;
using PromptGen.Generator.Symbols;

namespace PromptGen.Tool.Projects;

/// <summary>A project as MSBuild and Roslyn see it. Loading one takes seconds.</summary>
internal sealed class LoadedProject
{
    private readonly Project _project;
    private readonly Compilation _compilation;
    private readonly Compilation _asBuilt;

    private LoadedProject(Project project, Compilation compilation) =>
        (_project, _compilation, _asBuilt) = (
            project,
            compilation,
            compilation.WithReferences(compilation.References.Select(AsBuilt))
        );

    /// <exception cref="InvalidOperationException">It does not load.</exception>
    public static async Task<LoadedProject> OpenAsync(string path)
    {
        using var workspace = MSBuildWorkspace.Create();
        var project = await workspace.OpenProjectAsync(path);

        // The generator sees neither its own code nor another generator's.
        var compilation = (await project.WithAnalyzerReferences([]).GetCompilationAsync())!;
        var hasFramework = compilation.ObjectType.TypeKind != TypeKind.Error;
        var isRestored =
            ManifestOf(project) is not null
            || File.Exists(Path.Combine(Path.GetDirectoryName(path)!, "obj", "project.assets.json"));
        if (!hasFramework || !isRestored)
            throw new InvalidOperationException(
                workspace.Diagnostics.FirstOrDefault()?.Message ?? "Run 'dotnet restore' first."
            );

        return new LoadedProject(project, compilation);
    }

    public ProjectFacts Learn()
    {
        var text = ManifestOf(_project) is { } path ? File.ReadAllText(path) : null;
        var manifest = Manifest.Parse(text ?? "");
        return new ProjectFacts(
            text,
            Evidence.Of(_project.Solution, _project, manifest.Files.Select(file => file.Root))
        )
        {
            HasDateOnly = Features.Of(_compilation).IsModern,
            Clients = ReferencedClients.Of(_compilation),
            OwnTypes = [.. new OwnTypeSearch(manifest.Settings, IsNeeded: true).Run(_compilation, default).OwnTypes],
        };
    }

    public TypeCatalog Catalog(Manifest manifest, IPromptFiles files) =>
        new(_asBuilt, manifest.Settings, files, default);

    public TypeDeclaration? DeclarationOf(string type) => TypeDeclaration.Find(_compilation, type);

    // A build sees another project's assembly, and so none of its initializers.
    private static MetadataReference AsBuilt(MetadataReference reference)
    {
        if (reference is not CompilationReference project)
            return reference;

        using var image = new MemoryStream();
        var options = new EmitOptions(metadataOnly: true, tolerateErrors: true, includePrivateMembers: false);
        return project.Compilation.Emit(image, options: options).Success
            ? MetadataReference.CreateFromImage(image.ToArray(), reference.Properties)
            : reference;
    }

    private static string? ManifestOf(Project project) =>
        project.AdditionalDocuments.FirstOrDefault(document => document.Name == Manifest.FileName)?.FilePath;
}
