using System.Text;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Loading.Files;

/// <summary>Lists and reads prompt files, with the same result as the build.</summary>
internal static class Disk
{
    private const int MostLinks = 40;

    /// <summary>The paths, from the root, of the files that concern us. Links to folders are followed, but not round in a circle.</summary>
    public static List<string> List(string root)
    {
        var paths = new List<string>();
        void Visit(DirectoryInfo folder, string prefix, string[] above)
        {
            foreach (var entry in folder.EnumerateFileSystemInfos().Where(entry => entry.Name[0] != '.'))
            {
                if (entry is not DirectoryInfo inner)
                    paths.Add(prefix + entry.Name);
                else if (
                    (inner.LinkTarget is null ? Path.Combine(above[^1], inner.Name) : RealPath(inner.FullName))
                        is var real
                    && !above.Contains(real)
                )
                    Visit(inner, $"{prefix}{entry.Name}/", [.. above, real]);
            }
        }

        Visit(new DirectoryInfo(root), "", [RealPath(root)]);
        return [.. paths.Where(path => new PromptPath(path).Role != FileRole.None).Order(StringComparer.Ordinal)];
    }

    public static SourceFile Read(string root, string path, string? syntax)
    {
        var fullPath = Path.Combine(root, path.Replace('/', Path.DirectorySeparatorChar));
        try
        {
            using var stream = new FileStream(
                fullPath,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            if (stream.Length > 5L * Limits.FileSize)
                return new SourceFile(path, fullPath, "") { Fault = FileFault.TooLarge };

            using var reader = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
            return new SourceFile(path, fullPath, reader.ReadToEnd()) { Syntax = syntax };
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return new SourceFile(path, fullPath, "") { Fault = FileFault.Unreadable };
        }
    }

    /// <summary>A full path with every link in it followed.</summary>
    public static string RealPath(string path, int links = 0)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent || links > MostLinks)
            return full;

        var folder = RealPath(parent, links);
        var own = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(own).LinkTarget is { } target ? RealPath(Path.Combine(folder, target), links + 1) : own;
    }
}
