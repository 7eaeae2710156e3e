using System.Text;
using DiffPlex.Renderer;
using PromptGen.Compiler.Editing;

namespace PromptGen.Tool.Renaming;

/// <summary>One file's move and edits. It is written back in the encoding that it was read in.</summary>
internal sealed class FileChange
{
    private readonly Lazy<(byte[] Bytes, Encoding Encoding, int Mark)> _saved;

    public FileChange(string path)
    {
        From = To = path;
        _saved = new(() =>
        {
            var bytes = File.ReadAllBytes(path);
            var marked = Array.Find(
                [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode],
                encoding => bytes.AsSpan().StartsWith(encoding.Preamble)
            );

            // Latin-1 maps each byte to one character and back, so a legacy code page survives.
            return (
                bytes,
                marked ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1),
                marked?.Preamble.Length ?? 0
            );
        });
    }

    public string From { get; }

    public string To { get; set; }

    public HashSet<TextEdit> Edits { get; } = [];

    public string OldText => _saved.Value.Encoding.GetString(_saved.Value.Bytes.AsSpan(_saved.Value.Mark));

    /// <summary>The text with its edits. One that lies within another is part of it, and is left out.</summary>
    public string NewText
    {
        get
        {
            var (old, text, at) = (OldText, new StringBuilder(), 0);
            foreach (
                var edit in Edits
                    .OrderBy(edit => edit.Start)
                    .ThenByDescending(edit => edit.Start == edit.End ? int.MaxValue : edit.End)
                    .Where(edit => edit.Start >= at)
            )
            {
                text.Append(old, at, edit.Start - at).Append(edit.Text);
                at = edit.End;
            }

            return text.Append(old, at, old.Length - at).ToString();
        }
    }

    public byte[] NewBytes()
    {
        var (bytes, encoding, mark) = _saved.Value;
        return Edits.Count == 0 ? bytes
            : encoding.GetString(encoding.GetBytes(NewText)) == NewText
                ? [.. bytes.AsSpan(0, mark), .. encoding.GetBytes(NewText)]
            : throw new ToolException(
                ExitCode.Prompts,
                $"'{From}' is in a legacy encoding that cannot hold the new name. Save it as UTF-8."
            );
    }
}

/// <summary>Changes to files that happen together or not at all.</summary>
internal sealed class ChangeSet
{
    private readonly SortedDictionary<string, FileChange> _files = new(StringComparer.Ordinal);

    public IEnumerable<FileChange> All =>
        _files.Values.Where(change => change.From != change.To || change.NewText != change.OldText);

    public FileChange For(string path) =>
        _files.TryGetValue(path = Path.GetFullPath(path), out var change)
            ? change
            : _files[path] = new FileChange(path);

    public FileChange? Find(string path) => _files.GetValueOrDefault(Path.GetFullPath(path));

    public void Add(TextEdit edit) => For(edit.Path).Edits.Add(edit);

    public string Diff() =>
        string.Concat(
            All.Select(change =>
            {
                var (from, to) = (
                    Path.GetRelativePath(".", change.From).Replace('\\', '/'),
                    Path.GetRelativePath(".", change.To).Replace('\\', '/')
                );
                var edits =
                    change.Edits.Count == 0
                        ? ""
                        : UnidiffRenderer.GenerateUnidiff(
                            Lines(change.OldText),
                            Lines(change.NewText),
                            "a/" + from,
                            "b/" + to,
                            ignoreWhitespace: false
                        );
                return $"diff --git a/{from} b/{to}\n{(from == to ? "" : $"rename from {from}\nrename to {to}\n")}{edits}";
            })
        );

    /// <summary>Sets every original aside before it writes anything, and puts them all back if a step fails.</summary>
    /// <param name="keep">The folder up to which emptied folders are removed.</param>
    public void Apply(string keep)
    {
        var changes = All.Select(change =>
                (
                    change.From,
                    change.To,
                    Bytes: change.NewBytes(),
                    Backup: $"{change.From}.{Environment.ProcessId}.promptgen"
                )
            )
            .ToList();
        if (changes.Find(change => new FileInfo(change.From).IsReadOnly).From is { } locked)
            throw new ToolException(ExitCode.Prompts, $"Nothing was changed, because '{locked}' is read-only.");

        var undo = new Stack<Action>();
        try
        {
            foreach (var change in changes)
            {
                File.Move(change.From, change.Backup);
                undo.Push(() => File.Move(change.Backup, change.From));
            }

            foreach (var change in changes)
                Write(change.To, change.Bytes, change.Backup, undo);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            while (undo.TryPop(out var step))
                step();
            throw new ToolException(
                ExitCode.Prompts,
                $"Nothing was changed, because a file could not be written: {fault.Message}"
            );
        }

        changes.ForEach(change => File.Delete(change.Backup));
        foreach (var change in changes)
        {
            for (
                var folder = Path.GetDirectoryName(change.From)!;
                folder.Length > keep.Length
                    && Directory.Exists(folder)
                    && !Directory.EnumerateFileSystemEntries(folder).Any();
                folder = Path.GetDirectoryName(folder)!
            )
                Directory.Delete(folder);
        }
    }

    // DiffPlex would show an empty line after the final line break.
    private static string Lines(string text) => text.ReplaceLineEndings("\n") is [.. var lines, '\n'] ? lines : text;

    private static void Write(string path, byte[] bytes, string original, Stack<Action> undo)
    {
        var missing = new Stack<string>();
        for (
            var folder = Path.GetDirectoryName(path)!;
            !Directory.Exists(folder);
            folder = Path.GetDirectoryName(folder)!
        )
            missing.Push(folder);
        foreach (var folder in missing)
        {
            Directory.CreateDirectory(folder);
            undo.Push(() => Directory.Delete(folder));
        }

        using (var stream = new FileStream(path, FileMode.CreateNew))
        {
            undo.Push(() => File.Delete(path));
            stream.Write(bytes);
        }

        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, File.GetUnixFileMode(original));
    }
}
