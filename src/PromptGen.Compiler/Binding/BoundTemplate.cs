using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Binding;

/// <summary>What one pass made of a prompt's template and its includes.</summary>
internal sealed record BoundTemplate
{
    public static readonly BoundTemplate Empty = new()
    {
        Body = [],
        IsPastLimit = false,
        HasStructure = false,
        Examples = [],
        Unfilled = [],
        References = [],
        WholeUse = null,
        Includes = [],
        UntrustedArguments = [],
        Problems = [],
    };

    public required IReadOnlyList<BoundStatement> Body { get; init; }

    /// <summary>Whether a limit ended the pass, so that it has no body and knows only part of the rest.</summary>
    public required bool IsPastLimit { get; init; }

    /// <inheritdoc cref="OutputStatementBinder.HasStructure"/>
    public required bool HasStructure { get; init; }

    /// <summary>The fences that are marked <c>json output</c>.</summary>
    public required IReadOnlyList<Span> Examples { get; init; }

    /// <inheritdoc cref="CompiledPrompt.Unfilled"/>
    public required IReadOnlyCollection<Span> Unfilled { get; init; }

    /// <inheritdoc cref="CompiledPrompt.References"/>
    public required IReadOnlyList<Reference> References { get; init; }

    /// <inheritdoc cref="CompiledPrompt.WholeUse"/>
    public required Span? WholeUse { get; init; }

    public required IReadOnlyList<IncludeUse> Includes { get; init; }

    public required IReadOnlyList<UntrustedArgument> UntrustedArguments { get; init; }

    public required IReadOnlyList<Problem> Problems { get; init; }
}

/// <summary>A value that an include gets for an input which it declares untrusted.</summary>
internal sealed record UntrustedArgument(Span At, string Include, string Name, BoundExpression Value);
