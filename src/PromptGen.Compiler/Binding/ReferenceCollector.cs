using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Collects the references that one pass meets.</summary>
internal sealed class ReferenceCollector
{
    private readonly List<Reference> _found = [];

    public IReadOnlyList<Reference> All => _found;

    /// <inheritdoc cref="CompiledPrompt.WholeUse"/>
    public Span? WholeUse { get; set; }

    public void Add(Span at, NamedSymbol? symbol, PromptType? type = null)
    {
        // What a parser makes up has the place of something else, or none.
        if (symbol is not null && at.Length > 0)
            _found.Add(new Reference(at, symbol, type));
    }

    /// <summary>The symbol that a declaration makes. The declaration is one of its references.</summary>
    public NamedSymbol Declare(SymbolKind kind, Declaration declaration, PromptType? type)
    {
        var symbol = NamedSymbol.Of(kind, declaration);
        Add(declaration.Span, symbol, type);
        return symbol;
    }
}
