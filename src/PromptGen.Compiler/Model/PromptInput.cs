using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Model;

/// <summary>Parameters stand in this order.</summary>
internal enum ParameterGroup
{
    Required,
    Optional,
    Special,
    Late,
    VaryBy,
}

/// <summary>An input of a checked prompt. Its type is nullable only if the template can see null: optional, and without a default.</summary>
internal sealed record PromptInput(Symbol Symbol, Span Span)
{
    public PromptInput(string name, Span span, PromptType type)
        : this(new Symbol(name, type), span) { }

    public string Name => Symbol.Name;

    public PromptType Type => Symbol.Type;

    /// <summary>What a file says of it: the prompt's own, or the include that it was inherited from.</summary>
    public InputDeclaration? Declaration { get; init; }

    /// <summary>Whether only its use made it an input.</summary>
    public bool IsUndeclared { get; init; }

    public bool IsInferred { get; init; }

    /// <summary>How its type was inferred, or null if it was not.</summary>
    public Guess? Guess { get; init; }

    /// <summary>The type that the template is bound with, where the host goes by the value and not by the guess.</summary>
    public PromptType? OpenType { get; init; }

    /// <summary>Whether the template reads it only on some paths, as where it may have set a variable of that name.</summary>
    public bool IsLate { get; init; }

    /// <summary>Whether it is optional, and yet stands among the required parameters, where callers know it.</summary>
    public bool KeepsItsPlace { get; init; }

    public ParameterGroup Group =>
        Name == SpecialInput.VaryBy ? ParameterGroup.VaryBy
        : IsLate ? ParameterGroup.Late
        : !IsOptional || KeepsItsPlace ? ParameterGroup.Required
        : IsSpecial ? ParameterGroup.Special
        : ParameterGroup.Optional;

    public bool IsUsed { get; init; }

    public string? Description { get; init; }

    public bool IsOptional { get; init; }

    public DataNode? Default { get; init; }

    public RuleSet? Rules { get; init; }

    /// <summary>In an override: the rules of the compiled prompt, which have run before its own.</summary>
    public RuleSet? CompiledRules { get; init; }

    /// <summary>Whether its rules say that it is the same in every call.</summary>
    public bool IsDeclaredStable => (CompiledRules ?? Rules)?.IsStable == true;

    /// <summary>The paths of its untrusted members. An empty one is the whole input.</summary>
    public IEnumerable<string> UntrustedPaths =>
        (CompiledRules ?? Rules) is { } rules
            ? rules.Members.Prepend(rules).Where(part => part.IsUntrusted).Select(part => part.Path)
            : [];

    /// <inheritdoc cref="InputDescriptor.Printed"/>
    public string[]? Printed { get; init; }

    /// <summary>The values that it takes when the caller gives none, each with its weight.</summary>
    public DataList? Variants { get; init; }

    /// <summary>Whether it has a value even when the caller gives none.</summary>
    public bool FillsItself => Default is not null || Variants is not null;

    /// <summary>Whether it needs the library's way of counting tokens.</summary>
    public bool CountsTokens => Rules?.MaxTokens is not null;

    /// <summary>Whether its rules limit its items or tokens.</summary>
    public bool HasBudget => CountsTokens || Rules?.MaxItems is not null;

    /// <summary>Its names in C#. They are empty until the types of all inputs are known.</summary>
    public string Parameter { get; init; } = "";

    public string Property { get; init; } = "";

    /// <summary>Whether the format supplies it, as with <c>@history</c>, so that the file cannot declare it.</summary>
    public bool IsSpecial => SpecialInput.IsSpecial(Name);
}
