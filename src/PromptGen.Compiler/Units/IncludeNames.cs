using System.Collections.Concurrent;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Units;

/// <summary>The names by which files can be included, for suggestions. Every prompt may miss the same file, so each search is made once.</summary>
internal sealed class IncludeNames(IEnumerable<string> paths)
{
    private readonly Lazy<ILookup<string, Spelling.Word>> _byFolder = new(() => ByFolder(paths));
    private readonly ConcurrentDictionary<(string Folder, string Name), string?> _closest = new();

    /// <param name="name">What an include asks for in vain.</param>
    /// <param name="folder">The includer's folder, with a final slash unless it is the root.</param>
    public NoSuchFile Near(string name, string folder) => new(Closest(name, folder), Closest(name, ""));

    /// <summary>Each file's name, as seen from each folder above it.</summary>
    private static ILookup<string, Spelling.Word> ByFolder(IEnumerable<string> paths) =>
        (
            from path in paths.OrderBy(path => path, StringComparer.Ordinal).Select(path => new PromptPath(path))
            where path.Role is FileRole.Prompt or FileRole.Partial
            let name = path.Directory + path.Stem.TrimStart('_')
            from start in Enumerable.Range(0, name.Length)
            where start == 0 || name[start - 1] == '/'
            select (Folder: name.Substring(0, start), Name: new Spelling.Word(name.Substring(start)))
        ).ToLookup(seen => seen.Folder, seen => seen.Name);

    private string? Closest(string name, string folder) =>
        _closest.GetOrAdd((folder, name), _ => Spelling.Closest(name, _byFolder.Value[folder]));
}
