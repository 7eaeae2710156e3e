using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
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
        if (isFolder && (id.Split('/').Contains("..") || !Directory.Exists(plan.FullPath(id))))
            throw plan.NotFound(id);

        var moves = isFolder ? FolderMoves(plan, id, newId) : FileMoves(files, id, newId);
        foreach (var (from, to) in moves)
        {
            if (
                Path.Exists(plan.FullPath(to))
                && !moves.Exists(move => move.From.Equals(to, StringComparison.OrdinalIgnoreCase))
            )
                throw RenamePlan.Refuse($"'{to}' already exists.");
            if (new PromptPath(from).Role != new PromptPath(to).Role)
                throw RenamePlan.Refuse(
                    $"'{to}' would not be the same kind of file as '{from}': a leading '_' marks a partial, and README.md is ignored."
                );
            plan.Changes.For(plan.FullPath(from)).To = plan.FullPath(to);
        }

        MendIncludes(plan);
    }

    private static List<(string From, string To)> FolderMoves(RenamePlan plan, string id, string newId) =>
        [
            .. Directory
                .EnumerateFiles(plan.FullPath(id), "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(plan.FullPath(id), file).Replace('\\', '/'))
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

    private static void MendIncludes(RenamePlan plan)
    {
        var paths = Disk.List(plan.Root)
            .Select(plan.NewPath)
            .Where(path => new PromptPath(path).Role != FileRole.Settings)
            .ToHashSet();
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
