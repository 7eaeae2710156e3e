using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>Names each prompt's generated file. Roslyn ignores case in these names, where C# does not.</summary>
internal sealed class FileNames : IEquatable<FileNames>
{
    private readonly Dictionary<string, string> _byPath = [];

    public FileNames(Library library)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { LibraryEmitter.FileName };
        foreach (var path in library.Prompts.Select(prompt => prompt.Path))
            _byPath[path.Path] = Names.Unique(string.Join(".", path.Namespace.Append(path.ClassName)), taken);
    }

    /// <summary>The file under its name, or null for a prompt that lost its C# name to another.</summary>
    public GeneratedFile? Place(GeneratedFile file) =>
        _byPath.TryGetValue(file.Name, out var name) ? file with { Name = name } : null;

    public bool Equals(FileNames? other) =>
        other?._byPath.Count == _byPath.Count
        && _byPath.All(file => other._byPath.TryGetValue(file.Key, out var name) && name == file.Value);

    public override bool Equals(object? obj) => Equals(obj as FileNames);

    public override int GetHashCode() => _byPath.Count;
}
