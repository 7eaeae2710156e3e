using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>The files that a rename reads.</summary>
/// <param name="Root">The full path of the prompt folder, as the user reaches it.</param>
/// <param name="Syntax">The syntax that the user gave for files that state none.</param>
/// <param name="Project">It gives each file its syntax otherwise, and adds the files of its other roots.</param>
internal sealed record RenameScope(string Root, string? Syntax, FolderProject Project)
{
    /// <summary>An editor's texts, by their paths with every link followed. They count in place of what is on disk.</summary>
    public IReadOnlyDictionary<string, string> OpenTexts { get; init; } = new Dictionary<string, string>();

    /// <summary>Each prompt file by its path, with all roots merged into one tree.</summary>
    public Dictionary<string, ProjectFile> List()
    {
        var realRoot = Links.RealPath(Root);
        var isOwn = Project
            .Files.Select(file => file.Root)
            .Distinct()
            .ToDictionary(root => root, root => PathRules.Current.Same(Links.RealPath(root), realRoot));
        var listed = Project.Files.Select(file =>
            file with
            {
                Root = isOwn[file.Root] ? Root : Path.GetFullPath(file.Root),
            }
        );
        var unsaved = OpenPaths(realRoot).Where(path => new PromptPath(path).Role != FileRole.None);
        return listed
            .Concat(Disk.List(Root).Concat(unsaved).Select(path => new ProjectFile(Root, path, Project.Syntax)))
            .DistinctBy(file => file.Path)
            .ToDictionary(file => file.Path, file => file with { Syntax = Syntax ?? file.Syntax });
    }

    /// <summary>The test files of this root alone.</summary>
    public IEnumerable<ProjectFile> ListTests() =>
        Disk.ListTests(Root)
            .Union(OpenPaths(Links.RealPath(Root)).Where(PromptPath.IsTest))
            .Select(path => new ProjectFile(Root, path, Syntax: null));

    public SourceFile Read(ProjectFile file) =>
        OpenTexts.Count > 0 && OpenTexts.TryGetValue(Links.RealPath(file.FullPath), out var text)
            ? new SourceFile(file.Path, file.FullPath, text) { Syntax = file.Syntax }
            : Disk.Read(file.Root, file.Path, file.Syntax);

    private IEnumerable<string> OpenPaths(string realRoot) =>
        OpenTexts
            .Keys.Where(path => PathRules.Current.IsBelow(realRoot, path))
            .Select(path => Path.GetRelativePath(realRoot, path).Replace('\\', '/'));
}
