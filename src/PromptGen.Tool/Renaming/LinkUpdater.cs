using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Keeps each link under the root leading to the same file or folder, whichever of the two is moved.</summary>
internal static class LinkUpdater
{
    public static void Plan(RenamePlan plan)
    {
        foreach (var link in FolderEntries.Below(plan.RealRoot))
        {
            if (link.LinkTarget is not { } target)
                continue;

            RefuseMovesWithin(plan, link.FullName);
            if (NewTarget(plan, link.FullName, target) is { } corrected)
                plan.Changes.OfEntry(link.FullName).NewLinkTarget = corrected;
        }
    }

    /// <summary>Null if the link can stay as it is written.</summary>
    private static string? NewTarget(RenamePlan plan, string link, string target)
    {
        string From(string place) =>
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, Path.GetDirectoryName(place)!));

        var (newLink, old) = (plan.NewPlace(link), From(link));
        var now = plan.PathOf(old) is { } path && plan.NewPath(path) != path ? plan.FullPath(plan.NewPath(path)) : old;
        return PathRules.Current.Same(From(newLink), now) ? null
            : Path.IsPathRooted(target) ? now
            : Path.GetRelativePath(Path.GetDirectoryName(newLink)!, now);
    }

    // The files of a linked folder have a second id through the link, which the user has not asked to change.
    private static void RefuseMovesWithin(RenamePlan plan, string link)
    {
        var folder = Links.RealPath(link);
        var name = plan.PathOf(link)!;
        var isListed = !name.Split('/').Any(part => part[0] == '.') && !PathRules.Current.IsBelow(folder, link);
        if (!isListed || !Directory.Exists(folder) || plan.NewPlace(folder) != folder)
            return;

        bool IsWithin(string path) => PathRules.Current.IsBelow(folder, path);
        if (plan.Changes.All.Any(change => change.IsMoved && (IsWithin(change.From) || IsWithin(change.To))))
            throw RenamePlan.Refuse(
                $"'{plan.PathOf(folder)}' is also reached through the link '{name}', whose prompts would change with it. Remove the link first."
            );
    }
}
