using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Model;

/// <summary>One include as it was bound, and the file that it found.</summary>
internal sealed record IncludeUse(IncludeNode Node, ParsedPrompt From, ParsedPrompt Target)
{
    /// <summary>Compares the names that pass from the one file to the other.</summary>
    public StringComparer NameComparer => Dialect.NameComparer(From.Document.Dialect, Target.Document.Dialect);

    /// <summary>The names that the file took from its includer.</summary>
    public IReadOnlyCollection<string> InheritedNames { get; init; } = [];

    public bool Inherits(string name) => InheritedNames.Contains(name, NameComparer);
}
