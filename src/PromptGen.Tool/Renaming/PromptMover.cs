using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Units;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Plans the move of a prompt, a route or a folder, and the includes that must follow it.</summary>
internal static class PromptMover
{
    public static void Plan(RenamePlan plan, string id, string newId)
    {
        (id, newId) = (id.Replace('\\', '/').TrimEnd('/'), newId.Replace('\\', '/').TrimEnd('/'));
        if (
            newId.Split('/').Any(segment => segment.Length == 0 || segment[0] == '.')
            || Path.IsPathRooted(newId)
            || newId == id
        )
            throw new ToolException(
                ExitCode.Usage,
                $"'{newId}' is not a new id. Give another path from the prompt root, without '.' or '..'."
            );

        var files = plan.Find(id);
        var isFolder = files.Count == 0 || files[0].IsNamedByFolder;
        if (
            isFolder
            && (
                id.Split('/').Any(name => name is "" or "." or "..")
                || Path.IsPathRooted(id)
                || !Directory.Exists(plan.FullPath(id))
            )
        )
            throw plan.NotFound(id);

        Move(plan, isFolder ? FolderMoves(plan, id, newId) : FileMoves(files, id, newId));
        if (isFolder)
        {
            plan.Move(id, newId);
            TestFollower.RenameRouteValues(plan, id, newId);
        }

        Move(plan, TestFollower.Moves(plan));
        TestFollower.UpdateDataPaths(plan);
        LinkUpdater.Plan(plan);
        UpdateIncludes(plan);
        plan.RefuseEditsOutside([]);
    }

    private static void Move(RenamePlan plan, List<(string From, string To)> moves)
    {
        var vacated = moves.Select(move => move.From).ToHashSet(PathRules.Current.Comparer);
        foreach (var (from, to) in moves)
        {
            CheckFolders(plan, from);
            CheckFolders(plan, to);
            if (Path.Exists(plan.FullPath(to)) && !vacated.Contains(to))
                throw RenamePlan.Refuse($"'{to}' already exists.");
            if (new PromptPath(from).Role != new PromptPath(to).Role)
                throw RenamePlan.Refuse(
                    $"'{to}' would not be the same kind of file as '{from}': a leading '_' marks a partial, and README.md is ignored."
                );
            plan.Changes.OfEntry(plan.FullPath(from)).To = plan.FullPath(to);
            plan.Move(from, to);
        }
    }

    /// <summary>Checks that the folders above a path are what its text says they are.</summary>
    private static void CheckFolders(RenamePlan plan, string path)
    {
        foreach (var folder in Links.StepsOf(path).SkipLast(1))
        {
            var full = plan.FullPath(folder);
            if (Links.TargetOf(full) is { } target)
                throw RenamePlan.Refuse(
                    $"'{folder}' is a link to '{target}', and no file is moved into or out of a linked folder. Rename the link itself, or rename '{path[(folder.Length + 1)..]}' where it really is."
                );

            // Where case is ignored the folder would keep its spelling, and ids and C# names would not follow the new one.
            if (
                Directory.Exists(full)
                && !Directory
                    .EnumerateDirectories(Path.GetDirectoryName(full)!)
                    .Select(Path.GetFileName)
                    .Contains(Path.GetFileName(full))
            )
                throw RenamePlan.Refuse(
                    $"The folder '{folder}' exists with other capitals. Spell it as it is; to change only its case, go by way of another name."
                );
        }
    }

    private static List<(string From, string To)> FolderMoves(RenamePlan plan, string id, string newId) =>
        Links.TargetOf(plan.FullPath(id)) is not null
            ? [(id, newId)]
            :
            [
                .. FolderEntries
                    .Below(plan.FullPath(id))
                    .Select(entry => Path.GetRelativePath(plan.FullPath(id), entry.FullName).Replace('\\', '/'))
                    .Select(inner => ($"{id}/{inner}", $"{newId}/{inner}")),
            ];

    private static List<(string From, string To)> FileMoves(IReadOnlyList<PromptPath> files, string id, string newId)
    {
        var first = files[0];
        var target = new PromptPath(
            newId.EndsWith(first.Extension, StringComparison.OrdinalIgnoreCase) ? newId : newId + first.Extension
        );
        string NameFor(PromptPath file) =>
            (file.Role == FileRole.Partial && target.Stem[0] != '_' ? "_" : "")
            + target.Stem
            + Path.GetExtension(file.Path);
        if (!first.IsRouted || id.Contains('['))
            return [(first.Path, target.Directory + NameFor(first))];

        // A route is its branches' shared name. Its default.md serves other names too, and keeps its own.
        var old = new PromptPath(id + first.Extension);
        return old.Directory == target.Directory
            ?
            [
                .. files
                    .Where(file => file.Stem == old.Stem)
                    .Select(file => (file.Path, file.Directory + NameFor(file))),
            ]
            : throw RenamePlan.Refuse(
                $"'{id}' is a route, whose files stand in a [param] folder. To move it, rename the folder that holds them."
            );
    }

    private static void UpdateIncludes(RenamePlan plan)
    {
        var paths = Disk.List(plan.Root).Where(plan.Before.CanBeIncluded).Select(plan.NewPath).ToHashSet();
        foreach (var use in plan.Files.SelectMany(file => file.Includes))
        {
            var (from, target) = (plan.NewPath(use.From.File.Path), new PromptPath(plan.NewPath(use.Target.File.Path)));
            var (name, heading) =
                use.Target.File.Path.Contains('#') && use.Target.Body == use.Target.Document.Body
                    ? (use.Node.Path, null)
                    : PromptUnit.SplitHeading(use.Node.Path);
            bool Reaches(string candidate) =>
                PromptUnit.Candidates(from, candidate).FirstOrDefault(paths.Contains) == target.Path;
            if (name.Length == 0 || Reaches(name))
                continue;

            // The new name keeps the old one's habits: its underscore, its extension, and whether it had folders.
            var file = Path.GetFileName(target.Path);
            var spelled = KnownFormats.Extensions.Contains(Path.GetExtension(name).ToLowerInvariant())
                ? file
                : Path.GetFileNameWithoutExtension(file);
            spelled = Path.GetFileName(name).StartsWith('_') || spelled[0] != '_' ? spelled : spelled[1..];
            string[] choices =
            [
                name.Contains('/') ? target.Directory + spelled : spelled,
                target.Directory + spelled,
                "/" + target.Path,
            ];
            plan.Changes.Add(
                TextEdit.Replace(use.Node.PathSpan, choices.First(Reaches) + (heading is null ? "" : "#" + heading))
            );
        }
    }
}
