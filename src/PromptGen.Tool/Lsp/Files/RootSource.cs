using PromptGen.Compiler.Binding;
using PromptGen.Loading.Files;
using PromptGen.Tool.Commands;

namespace PromptGen.Tool.Lsp.Files;

/// <summary>A file of a library.</summary>
/// <param name="Folder">The full path of the root that holds it.</param>
/// <param name="Path">Its path from there, with forward slashes.</param>
/// <param name="Syntax">Its syntax, if it states none.</param>
internal sealed record ListedFile(string Folder, string Path, string? Syntax)
{
    public string FullPath { get; } =
        System.IO.Path.Combine(Folder, Path.Replace('/', System.IO.Path.DirectorySeparatorChar));
}

/// <summary>What a library is compiled from.</summary>
/// <param name="Files">Those on disk. Of two with one path, the first counts.</param>
/// <param name="Syntax">The syntax of a file that is not saved yet, if it states none.</param>
/// <param name="Options">Every prompt is compiled again when these stop being equal.</param>
internal sealed record RootContents(IReadOnlyList<ListedFile> Files, string? Syntax, CompileOptions Options);

/// <summary>The one place that says where the prompt roots are, what they hold and how it is compiled.</summary>
/// <param name="givenRoot">The full path of <c>--root</c>.</param>
/// <param name="syntax">The value of <c>--syntax</c>.</param>
internal sealed class RootSource(string? givenRoot, string? syntax)
{
    /// <summary>The root that holds a file, spelled as the file's path spells it. Null if there is none.</summary>
    public string? RootOf(string file)
    {
        var above = FoldersAbove(file).ToList();
        return above.Find(IsGivenRoot) ?? above.Find(folder => Path.GetFileName(folder) is "prompts" or "Prompts");
    }

    /// <summary>It is asked again every few seconds, and whenever a file is opened, saved or closed.</summary>
    public RootContents Read(string root)
    {
        var paths = Directory.Exists(root) ? Disk.List(root) : [];
        return new([.. paths.Select(path => new ListedFile(root, path, syntax))], syntax, Cli.AsBuild);
    }

    private static IEnumerable<string> FoldersAbove(string file)
    {
        for (var folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
            yield return folder;
    }

    private bool IsGivenRoot(string folder) =>
        givenRoot is not null && PathRules.Current.Same(Links.RealPath(folder), Links.RealPath(givenRoot));
}
