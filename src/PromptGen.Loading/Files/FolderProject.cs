using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Diagnostics;

namespace PromptGen.Loading.Files;

/// <summary>A file that a project lists, with its path from its prompt root.</summary>
internal sealed record ProjectFile(string Root, string Path, string? Syntax);

/// <summary>What a project adds to a folder of prompts. Only the tool has one.</summary>
internal sealed record FolderProject(CompileOptions Options)
{
    /// <summary>Compiles as a build does, except that C# types are out of sight.</summary>
    public static readonly FolderProject None = new(new CompileOptions());

    public string ClassName { get; init; } = "PromptLibrary";

    /// <summary>The project's types below the library's namespace.</summary>
    public IReadOnlyList<string> OwnTypes { get; init; } = [];

    /// <summary>Its <c>PromptSyntax</c>.</summary>
    public string? Syntax { get; init; }

    public IReadOnlyList<ProjectFile> Files { get; init; } = [];

    public IEnumerable<string> Roots => Files.Select(file => Path.GetFullPath(file.Root)).Distinct();

    /// <summary>What is wrong with the project's list of files.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>Whether the project is still as it was when it was read.</summary>
    public Func<bool> IsCurrent { get; init; } = () => true;
}
