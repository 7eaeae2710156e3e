using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>An input of a checked prompt. Its type is nullable only if the template can see null: optional, and without a default.</summary>
internal sealed class PromptInput(string name, Span span, PromptType type)
{
    public string Name => Symbol.Name;

    public Span Span { get; } = span;

    public Symbol Symbol { get; } = new(name, type);

    public PromptType Type => Symbol.Type;

    /// <summary>What a file says of it: the prompt's own, or the include that it was inherited from.</summary>
    public InputDeclaration? Declaration { get; set; }

    /// <summary>Whether only its use made it an input.</summary>
    public bool IsUndeclared { get; init; }

    public bool IsInferred { get; set; }

    public bool IsUsed { get; set; }

    public string? Description { get; set; }

    public bool IsOptional { get; set; }

    public DataNode? Default { get; set; }

    public DataMap? Rules { get; set; }

    public string Parameter { get; set; } = "";

    public string Property { get; set; } = "";

    /// <summary>Whether the format supplies it, as with <c>@history</c>, so that the file cannot declare it.</summary>
    public bool IsSpecial => SpecialInput.IsSpecial(Name);
}
