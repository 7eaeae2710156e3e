using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;

namespace PromptGen.Loading.Files;

/// <summary>A file of a library.</summary>
/// <param name="Root">The root that holds it.</param>
/// <param name="Path">Its path from there, with forward slashes.</param>
/// <param name="Syntax">Its syntax, if it states none.</param>
internal sealed record ProjectFile(string Root, string Path, string? Syntax)
{
    public string FullPath => System.IO.Path.Combine(Root, Path.Replace('/', System.IO.Path.DirectorySeparatorChar));
}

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

    public IReadOnlyList<ProjectFile> Tests { get; init; } = [];

    public IEnumerable<string> Roots => Files.Select(file => Path.GetFullPath(file.Root)).Distinct();

    /// <summary>What is wrong with the project's list of files.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>Whether the project is still as it was when it was read.</summary>
    public Func<bool> IsCurrent { get; init; } = () => true;

    /// <summary>Where a C# type that a prompt uses is declared, by its full name, or else one of its members. Null if that is in no source file.</summary>
    public Func<string, string?, Place?> FindDeclaration { get; init; } = (_, _) => null;
}
