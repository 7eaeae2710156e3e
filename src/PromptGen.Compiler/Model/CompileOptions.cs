using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Model;

/// <summary>What differs between the generator, the loader and the tool.</summary>
internal sealed record CompileOptions
{
    /// <summary>Finds a C# type or a registered schema.</summary>
    public Func<string, PromptType?> FindType { get; init; } = _ => null;

    /// <summary>Names to suggest for a type that was not found. Null where such a type is not an error, but <c>any</c>.</summary>
    public Func<string, IEnumerable<string>>? SimilarTypes { get; init; }

    public bool HasDateOnly { get; init; } = true;

    public ProjectClients Clients { get; init; }

    /// <summary>Whether an undeclared input is used as the value that it is given. Without it a type is inferred, for a C# signature.</summary>
    public bool LeavesUndeclaredOpen { get; init; }

    /// <summary>Whether rendering records which file each piece of text came from.</summary>
    public bool TracesOrigins { get; init; }

    /// <summary>For an override: the compiled prompt's inputs and output, which it must keep to.</summary>
    public OverrideContract? Contract { get; init; }
}
