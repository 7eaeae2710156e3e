using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>What PromptGen.targets writes for the generator: a line for each setting and each file, with tabs between the fields.</summary>
internal sealed class Manifest
{
    public const string FileName = "PromptGen.manifest";

    private readonly Dictionary<string, (string? Path, string? Syntax)> _files = [];
    private readonly Dictionary<string, string> _spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _project;

    private Manifest(string text)
    {
        var lines = text.Split('\n').Select(line => line.TrimEnd('\r').Split('\t')).ToList();
        string? Setting(string name) =>
            lines.Find(line => line[0] == name) is [_, var value] && value.Trim().Length > 0 ? value.Trim() : null;

        _project = Normalize(Setting("project") ?? "");
        Syntax = Setting("syntax");
        var rootNamespace = Names.Namespace(Setting("rootNamespace") ?? "");
        Settings = new ProjectSettings(
            rootNamespace,
            Names.Namespace(Setting("namespace") ?? rootNamespace + ".Prompts") is { Length: > 0 } name
                ? name
                : "Prompts",
            Names.Identifier(Setting("class") ?? "PromptLibrary"),
            IsPublic: !"internal".Equals(Setting("visibility"), StringComparison.OrdinalIgnoreCase),
            AlwaysScriban: "scriban".Equals(Setting("renderer"), StringComparison.OrdinalIgnoreCase)
        );

        // MSBuild trims each line, so empty fields at its end are gone.
        foreach (var line in lines.Where(line => line[0] == "file" && line.Length > 2))
            Register(line[1], line[2], line.Length > 3 && line[3].Length > 0 ? line[3] : null);
    }

    public ProjectSettings Settings { get; }

    /// <summary>The syntax of files that state none and are given none.</summary>
    public string? Syntax { get; }

    public List<Problem> Problems { get; } = [];

    /// <summary>The files that are ours, each with its prompt root and its path from there.</summary>
    public IEnumerable<(string Root, string Path, string? Syntax)> Files => Listed(IsOurs);

    /// <summary>The test files, in the same way.</summary>
    public IEnumerable<(string Root, string Path, string? Syntax)> Tests => Listed(PromptPath.IsTest);

    public static Manifest Parse(string text) => new(text);

    public static bool IsManifest(AdditionalText text) => text.Path.EndsWith(FileName, StringComparison.Ordinal);

    public static Manifest Read(AdditionalText? text, CancellationToken cancellation) =>
        new(text?.GetText(cancellation)?.ToString() ?? "");

    public bool IsLock(AdditionalText text) =>
        text.Path.EndsWith(LockFile.Name, StringComparison.OrdinalIgnoreCase)
        && Absolute(text.Path).Equals($"{_project}/{LockFile.Name}", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file with its path from its prompt root, or null if it is not one of ours.</summary>
    public RegisteredFile? Find(AdditionalText text) => Find(text, IsOurs);

    public RegisteredFile? FindTest(AdditionalText text) =>
        PromptPath.TestedId(text.Path) is null ? null : Find(text, PromptPath.IsTest);

    /// <summary>A path with forward slashes, and without <c>.</c> and <c>..</c>. Generators may not ask the file system.</summary>
    public static string Normalize(string path)
    {
        var segments = new List<string>();
        foreach (var segment in path.Split('/', '\\'))
        {
            if (segment == ".." && segments.Count > 1)
                segments.RemoveAt(segments.Count - 1);
            else if (segment != "." && (segment.Length > 0 || segments.Count == 0))
                segments.Add(segment);
        }

        return string.Join("/", segments);
    }

    private static bool IsOurs(string path) => new PromptPath(path).Role != FileRole.None;

    private IEnumerable<(string Root, string Path, string? Syntax)> Listed(Func<string, bool> isWanted) =>
        from file in _files
        let path = file.Value.Path
        where path is not null && isWanted(path)
        select (file.Key.Substring(0, file.Key.Length - path!.Length), path, file.Value.Syntax ?? Syntax);

    private RegisteredFile? Find(AdditionalText text, Func<string, bool> isWanted) =>
        _files.TryGetValue(AsListed(Absolute(text.Path)), out var file) && file.Path is { } path && isWanted(path)
            ? new RegisteredFile(text, path, file.Syntax ?? Syntax)
            : null;

    private string Absolute(string path) =>
        Normalize(path is ['/' or '\\', ..] or [_, ':', ..] ? path : $"{_project}/{path}");

    // An editor and MSBuild can spell one path differently, as in c:\ and C:\. Where case matters, both spellings are listed.
    private string AsListed(string path) =>
        !_files.ContainsKey(path) && _spellings.TryGetValue(path, out var listed) ? listed : path;

    private void Register(string fullPath, string root, string? syntax)
    {
        var path = Absolute(fullPath);
        _spellings[path] = path;
        _files.TryGetValue(path, out var known);
        var prefix = Absolute(root).TrimEnd('/') + "/";
        var isInside = root.Length > 0 && path.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
        _files[path] = (isInside ? path.Substring(prefix.Length) : known.Path, syntax ?? known.Syntax);
        if (root.Length > 0 && !isInside)
            Problems.Add(
                Compiler.Diagnostics.Problems.Unsupported(
                    new SourceFile(path, fullPath, "").Start,
                    $"A file outside its PromptRoot, '{root}',",
                    "Set PromptRoot to a folder above the file."
                )
            );
    }
}
