using PromptGen.Loading.Files;
using PromptGen.Tool.Projects;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>What a library is compiled from.</summary>
/// <param name="Files">Those on disk. Of two with one path, the first counts.</param>
/// <param name="Syntax">The syntax of a file that is not saved yet, if it states none.</param>
/// <param name="Project">Every prompt is compiled again when its options stop being equal.</param>
internal sealed record RootContents(IReadOnlyList<ProjectFile> Files, string? Syntax, FolderProject Project);

/// <summary>The one place that says where the prompt roots are, what they hold and how it is compiled.</summary>
/// <param name="givenRoot">The full path of <c>--root</c>.</param>
/// <param name="syntax">The value of <c>--syntax</c>.</param>
/// <param name="projectOf">Finds the project file of a root, if it has one.</param>
internal sealed class RootSource(string? givenRoot, string? syntax, Func<string, string?> projectOf)
{
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, Attempt> _attempts = [];
    private readonly List<string> _notes = [];

    public string? Syntax => syntax;

    /// <summary>The root that holds a file, spelled as the file's path spells it. Null if there is none.</summary>
    public string? RootOf(string file)
    {
        var above = FoldersAbove(file).ToList();
        return above.Find(IsGivenRoot) ?? above.Find(folder => Path.GetFileName(folder) is "prompts" or "Prompts");
    }

    /// <summary>It is asked again every few seconds, and whenever a file is opened, saved or closed.</summary>
    public RootContents Read(string root)
    {
        if (ProjectOf(root) is { } project)
        {
            var files = project
                .Files.Concat(project.Tests)
                .Select(file => new ProjectFile(Path.GetFullPath(file.Root), file.Path, syntax ?? file.Syntax));
            return new([.. files], syntax ?? project.Syntax, project);
        }

        var paths = Directory.Exists(root) ? Disk.List(root, withTests: true) : [];
        return new([.. paths.Select(path => new ProjectFile(root, path, syntax))], syntax, FolderProject.None);
    }

    /// <summary>What the user has not yet been told of projects that could not be used.</summary>
    public List<string> TakeNotes()
    {
        List<string> notes = [.. _notes];
        _notes.Clear();
        return notes;
    }

    // Loading takes seconds, so a project that is broken is tried again only when its file or its restore changes, or after a while.
    private FolderProject? ProjectOf(string root)
    {
        if (
            _attempts.TryGetValue(root, out var last)
            && (
                last.Project?.IsCurrent()
                ?? (DateTime.UtcNow < last.At + BetweenAttempts && last.Stamps == StampsOf(last.Path))
            )
        )
            return last.Project;

        string? note = null;
        var path = Directory.Exists(root) ? projectOf(root) : null;
        var stamps = StampsOf(path);
        var project = path is null ? null : ProjectView.Open(path, root, syntax, why => note = why)?.Project;
        if (note is not null && note != last?.Note)
            _notes.Add($"PromptGen: {note}");

        _attempts[root] = new Attempt(path, stamps, project, DateTime.UtcNow, note);
        return project;
    }

    private static (DiskStamp? Project, DiskStamp? Restore) StampsOf(string? project) =>
        project is null
            ? default
            : (
                DiskStamp.Of(project),
                DiskStamp.Of(Path.Combine(Path.GetDirectoryName(project)!, "obj", "project.assets.json"))
            );

    private static IEnumerable<string> FoldersAbove(string file)
    {
        for (var folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
            yield return folder;
    }

    private bool IsGivenRoot(string folder) =>
        givenRoot is not null && PathRules.Current.Same(Links.RealPath(folder), Links.RealPath(givenRoot));

    private sealed record Attempt(
        string? Path,
        (DiskStamp?, DiskStamp?) Stamps,
        FolderProject? Project,
        DateTime At,
        string? Note
    );
}
