using System.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Carries out a rename or an extraction. It keeps every original until the end, and puts them all back if a step fails.</summary>
internal sealed class ChangeWriter
{
    private readonly Stack<Action> _undo = [];
    private readonly List<string> _originals = [];

    private ChangeWriter() { }

    /// <returns>What was changed.</returns>
    public static List<FileChange> Apply(RenamePlan plan)
    {
        var changes = plan.Changes.All.ToList();
        AllOrNothing(changes, writer => writer.Write(plan, changes));
        foreach (var change in changes.Where(change => change.IsMoved))
            RemoveEmptyFolders(Path.GetDirectoryName(change.From)!, plan.RealRoot);

        return changes;
    }

    /// <summary>Writes a new file, and edits the one that its text came from.</summary>
    public static void Create(string path, string text, FileChange edit) => AllOrNothing([edit], writer =>
        {
            writer.Add(path, text);
            writer.Edit(edit);
        });

    private static void AllOrNothing(List<FileChange> changes, Action<ChangeWriter> write)
    {
        if (
            changes.Find(change => Links.TargetOf(change.From) is null && new FileInfo(change.From).IsReadOnly) is
            { } locked
        )
            throw new ToolException(ExitCode.Prompts, $"Nothing was changed, because '{locked.From}' is read-only.");

        var writer = new ChangeWriter();
        try
        {
            write(writer);
        }
        catch (Exception fault)
        {
            while (writer._undo.TryPop(out var step))
                step();
            if (fault is IOException or UnauthorizedAccessException)
                throw new ToolException(
                    ExitCode.Prompts,
                    $"Nothing was changed, because a file could not be written: {fault.Message}"
                );
            throw;
        }

        writer._originals.ForEach(Delete);
    }

    private static string AsideOf(string path, string step) => $"{path}.{Environment.ProcessId}.{step}.promptgen";

    // A link to a folder counts as a folder, though neither of these touches what it leads to.
    private static void Rename(string from, string to) =>
        (Directory.Exists(from) ? Directory.Move : (Action<string, string>)File.Move)(from, to);

    private static void Delete(string path) =>
        (Directory.Exists(path) ? Directory.Delete : (Action<string>)File.Delete)(path);

    private static void RemoveEmptyFolders(string folder, string root)
    {
        while (PathRules.Current.IsBelow(root, folder) && IsEmptyFolder(folder))
        {
            Directory.Delete(folder);
            folder = Path.GetDirectoryName(folder)!;
        }
    }

    private static bool IsEmptyFolder(string path) =>
        Directory.Exists(path) && Links.TargetOf(path) is null && !Directory.EnumerateFileSystemEntries(path).Any();

    private void Write(RenamePlan plan, List<FileChange> changes)
    {
        var expected = Disk.List(plan.Root)
            .ToDictionary(path => path, path => plan.NewPlace(Links.RealPath(plan.FullPath(path))));
        var folderLinks = changes.Where(change => Directory.Exists(change.From)).ToHashSet();
        foreach (var change in changes.Where(change => change.IsEdited))
            Edit(change);

        // All are set aside first, because one may take another's place.
        var placed = changes.FindAll(change => change.IsMoved || change.NewLinkTarget is not null);
        placed.ForEach(change => Move(change.From, AsideOf(change.From, "moved")));
        placed.ForEach(change => Place(change, folderLinks.Contains(change)));

        foreach (var (path, file) in expected)
        {
            if (!PathRules.Current.Same(Links.RealPath(plan.FullPath(plan.NewPath(path))), file))
                throw RenamePlan.Refuse(
                    $"'{path}' is reached through a link that would no longer lead to it, and that cannot be changed to match."
                );
        }
    }

    private void Add(string path, string text)
    {
        MakeFolder(Path.GetDirectoryName(path)!);
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        _undo.Push(() => File.Delete(path));
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    // Writing in place keeps the file's permissions, its owner and its hard links.
    private void Edit(FileChange change)
    {
        var (bytes, original) = (change.NewBytes(), AsideOf(change.From, "edited"));
        File.Copy(change.From, original);
        _originals.Add(original);
        _undo.Push(() => File.Delete(original));

        using var stream = new FileStream(change.From, FileMode.Truncate, FileAccess.Write);
        _undo.Push(() => File.WriteAllBytes(change.From, File.ReadAllBytes(original)));
        stream.Write(bytes);
    }

    private void Place(FileChange change, bool isFolderLink)
    {
        var aside = AsideOf(change.From, "moved");
        MakeFolder(Path.GetDirectoryName(change.To)!);
        if (change.NewLinkTarget is not { } target)
        {
            Move(aside, change.To);
            return;
        }

        if (isFolderLink)
            Directory.CreateSymbolicLink(change.To, target);
        else
            File.CreateSymbolicLink(change.To, target);
        _undo.Push(() => Delete(change.To));
        _originals.Add(aside);
    }

    private void Move(string from, string to)
    {
        Rename(from, to);
        _undo.Push(() => Rename(to, from));
    }

    private void MakeFolder(string folder)
    {
        if (Directory.Exists(folder))
            return;

        MakeFolder(Path.GetDirectoryName(folder)!);
        Directory.CreateDirectory(folder);
        _undo.Push(() => Directory.Delete(folder));
    }
}
