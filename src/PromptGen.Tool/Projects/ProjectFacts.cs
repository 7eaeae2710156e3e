using System.Text.Json;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Generator;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Projects;

/// <summary>What has been learnt of a project. It is kept between runs for as long as all its dependencies hold.</summary>
/// <param name="Manifest">What its build tells the generator, or null if it does not use PromptGen.</param>
/// <param name="Dependencies">What the facts rest on.</param>
internal sealed record ProjectFacts(string? Manifest, List<Dependency> Dependencies)
{
    private static readonly JsonSerializerOptions Deep = new() { MaxDepth = 256 };

    public bool HasDateOnly { get; init; }

    public ProjectClients Clients { get; init; }

    public List<string> OwnTypes { get; init; } = [];

    /// <summary>The type names that prompts have asked for so far.</summary>
    public Dictionary<string, StoredLookup> Lookups { get; init; } = [];

    public Dictionary<string, StoredShape> Shapes { get; init; } = [];

    /// <summary>Where those shapes' types stand in the sources, by their full names.</summary>
    public Dictionary<string, TypeDeclaration?> Declarations { get; init; } = [];

    /// <summary>Null if none are kept, or if they may be out of date.</summary>
    public static ProjectFacts? Find(string project)
    {
        try
        {
            var kept = File.Exists(PathOf(project))
                ? JsonSerializer.Deserialize<ProjectFacts>(File.ReadAllBytes(PathOf(project)), Deep)
                : null;
            return kept?.AreCurrent() == true ? kept : null;
        }
        catch (Exception fault) when (fault is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public bool AreCurrent() => Dependencies is [_, ..] && Dependencies.TrueForAll(dependency => dependency.Holds());

    /// <param name="project">The project file.</param>
    /// <param name="readSince">When reading began. A file that has changed since may have been read as it was before.</param>
    public void Keep(string project, DateTime readSince)
    {
        var isBuildOutput = (Dependency dependency) =>
            dependency.Name.Split(Path.DirectorySeparatorChar).Contains("obj");
        if (
            Dependencies.Exists(dependency =>
                dependency.Kind == DependencyKind.Content
                && !isBuildOutput(dependency)
                && File.GetLastWriteTimeUtc(dependency.Name) > readSince
            )
        )
            return;

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(project))!);
            WholeFile.Write(PathOf(project), JsonSerializer.Serialize(this, Deep));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            Terminal.Note($"note: what was learnt of the project cannot be kept, so each run is slow. {fault.Message}");
        }
    }

    // Another build of the tool may read types in another way.
    private static string PathOf(string project)
    {
        var builds = new[] { typeof(ProjectFacts), typeof(PromptGenerator), typeof(Shape) }.Select(type =>
            type.Module.ModuleVersionId
        );
        return Path.Combine(
            CacheFolder.Path,
            "projects",
            Dependency.Hash($"{project} {string.Join(' ', builds)}") + ".json"
        );
    }
}
