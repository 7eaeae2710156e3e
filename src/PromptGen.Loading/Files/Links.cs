using PromptGen.Compiler.Units;

namespace PromptGen.Loading.Files;

/// <summary>Follows symbolic links as the system does.</summary>
internal static class Links
{
    private const int MostLinks = 40;

    /// <summary>What a link holds, as it was written. Null for anything else, and where there is nothing.</summary>
    public static string? TargetOf(string path) => new FileInfo(path).LinkTarget;

    /// <summary>A full path with every link in it followed. What does not exist stays as it is, and so does the rest of a loop.</summary>
    public static string RealPath(string path)
    {
        var pending = new Stack<string>();
        var real = Push(Path.GetFullPath(path), pending)!;
        var followed = 0;
        while (pending.TryPop(out var name))
        {
            // '..' after a link leads to the parent of its target, so it cannot be worked out from the text beforehand.
            var next = name == ".." ? Path.GetDirectoryName(real) ?? real : Path.Combine(real, name);
            var target = followed < MostLinks ? TargetOf(next) : null;
            real = target is null ? next : Push(target, pending) ?? real;
            followed += target is null ? 0 : 1;
        }

        return real;
    }

    /// <summary>The link by which a path from the root ends up outside it, or null if it ends up inside.</summary>
    public static OutsideLink? LeadingOut(string root, string path)
    {
        var realRoot = RealPath(root);
        bool IsOutside(string part) => !PathRules.Current.IsAtOrBelow(realRoot, RealPath(Path.Combine(root, part)));
        if (!IsOutside(path))
            return null;

        var link = StepsOf(path).First(IsOutside);
        return new OutsideLink(link, RealPath(Path.Combine(root, link)));
    }

    /// <summary>The first link on the way from the root to a path, which may be the path itself. Null if there is none.</summary>
    public static string? FirstOnTheWay(string root, string path) =>
        StepsOf(path).FirstOrDefault(step => TargetOf(Path.Combine(root, step)) is not null);

    /// <summary><c>a/b/c</c> gives <c>a</c>, <c>a/b</c> and <c>a/b/c</c>.</summary>
    public static IEnumerable<string> StepsOf(string path)
    {
        var names = path.Split('/');
        return Enumerable.Range(1, names.Length).Select(count => string.Join('/', names[..count]));
    }

    /// <summary>Stacks a path's names with the first on top, and gives its root if it has one.</summary>
    private static string? Push(string path, Stack<string> pending)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var names = path[root.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar);
        foreach (var name in Enumerable.Reverse(names).Where(name => name is not ("" or ".")))
            pending.Push(name);
        return root.Length > 0 ? root : null;
    }
}
