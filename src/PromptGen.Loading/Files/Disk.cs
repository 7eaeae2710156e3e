using System.Text;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Loading.Files;

/// <summary>Lists and reads prompt files, with the same result as the build.</summary>
internal static class Disk
{
    /// <summary>The paths, from the root, of the files that concern us. Links to folders are followed, but not round in a circle.</summary>
    public static List<string> List(string root, bool withTests = false) =>
        List(root, path => new PromptPath(path).Role != FileRole.None || (withTests && PromptPath.IsTest(path)));

    /// <summary>The paths of the test files, from the root.</summary>
    public static List<string> ListTests(string root) => List(root, path => PromptPath.TestedId(path) is not null);

    private static List<string> List(string root, Func<string, bool> isWanted)
    {
        var paths = new List<string>();
        void Visit(DirectoryInfo folder, string prefix, string[] above)
        {
            foreach (var entry in folder.EnumerateFileSystemInfos().Where(entry => entry.Name[0] != '.'))
            {
                if (entry is not DirectoryInfo inner)
                {
                    paths.Add(prefix + entry.Name);
                    continue;
                }

                var real = inner.LinkTarget is null
                    ? Path.Combine(above[^1], inner.Name)
                    : Links.RealPath(inner.FullName);
                if (!above.Contains(real, PathRules.Current.Comparer))
                    Visit(inner, $"{prefix}{entry.Name}/", [.. above, real]);
            }
        }

        Visit(new DirectoryInfo(root), "", [Links.RealPath(root)]);
        return [.. paths.Where(isWanted).Order(StringComparer.Ordinal)];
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
            return new SourceFile(path, fullPath, "")
            {
                Fault = FileFault.Unreadable,
                FaultCause = CauseOf(fault, fullPath),
            };
        }
    }

    // The system's message names a file that can be seen to exist, where it is the link's target that does not.
    private static string CauseOf(Exception fault, string path) =>
        fault is not UnauthorizedAccessException && Links.TargetOf(path) is { } target
            ? $"It is a link to '{target}'. {fault.Message}"
            : fault.Message;
}
