using DiffPlex.Renderer;
using PromptGen.Compiler.Editing;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Changes to files that happen together or not at all. A move is of a link itself, and an edit is of the file that it leads to.</summary>
internal sealed class ChangeSet
{
    private readonly SortedDictionary<string, FileChange> _files = new(PathRules.Current.Comparer);

    /// <inheritdoc cref="RenameScope.OpenTexts"/>
    public IReadOnlyDictionary<string, string> OpenTexts { get; init; } = new Dictionary<string, string>();

    public IEnumerable<FileChange> All =>
        _files.Values.Where(change => change.IsMoved || change.IsEdited || change.NewLinkTarget is not null);

    /// <summary>The change to the file or link at a full path that has no link among its folders.</summary>
    public FileChange OfEntry(string path)
    {
        if (!_files.ContainsKey(path))
            _files[path] = new FileChange(path, OpenTexts.GetValueOrDefault(path));
        return _files[path];
    }

    /// <summary>The change to the file that a path leads to.</summary>
    public FileChange OfFile(string path) => OfEntry(Links.RealPath(path));

    /// <summary>The new text of the file that a path leads to, or null if it has no edits.</summary>
    public string? EditedText(string path) =>
        _files.GetValueOrDefault(Links.RealPath(path)) is { Edits.Count: > 0 } change ? change.NewText : null;

    // The same edit can arrive by two paths to one file.
    public void Add(TextEdit edit) => OfFile(edit.Path).Edits.Add(edit with { Path = "" });

    public string Diff() => string.Concat(All.Select(DiffOf));

    public static string DiffOfNew(string path, string text)
    {
        var name = Path.GetRelativePath(".", path).Replace('\\', '/');
        var lines = Lines(text).Split('\n');
        return $"diff --git a/{name} b/{name}\nnew file mode 100644\n--- /dev/null\n+++ b/{name}\n@@ -0,0 +1,{lines.Length} @@\n"
            + string.Concat(lines.Select(line => $"+{line}\n"))
            + (text.EndsWith('\n') ? "" : "\\ No newline at end of file\n");
    }

    private static string DiffOf(FileChange change)
    {
        var from = Path.GetRelativePath(".", change.From).Replace('\\', '/');
        var to = Path.GetRelativePath(".", change.To).Replace('\\', '/');
        string Between(string old, string now) =>
            UnidiffRenderer.GenerateUnidiff(Lines(old), Lines(now), "a/" + from, "b/" + to, ignoreWhitespace: false);

        var move = change.IsMoved ? $"rename from {from}\nrename to {to}\n" : "";
        var edits =
            change.NewLinkTarget is { } target ? Between(Links.TargetOf(change.From)!, target)
            : change.IsEdited ? Between(change.OldText, change.NewText)
            : "";
        return $"diff --git a/{from} b/{to}\n{move}{edits}";
    }

    // DiffPlex would show an empty line after the final line break.
    private static string Lines(string text) => text.ReplaceLineEndings("\n") is [.. var lines, '\n'] ? lines : text;
}
