using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

internal enum SymbolKind
{
    Input,
    Variable,

    /// <summary>A value that an include is given by name.</summary>
    Argument,
    Member,
    Function,
    File,
}

/// <summary>Something that a template can name. <paramref name="definition"/> is null for what no prompt file defines.</summary>
internal sealed class NamedSymbol(SymbolKind kind, string name, Span? definition)
{
    public SymbolKind Kind { get; } = kind;

    public string Name { get; } = name;

    public Span? Definition { get; } = definition;

    public string? Description { get; init; }

    /// <summary>For a member of a C# type: that type's full name, and the member's.</summary>
    public (string Type, string Member)? ClrMember { get; init; }
}

/// <summary>One place where a symbol is named, and the type that it has there. A file or a function has none.</summary>
internal sealed record Reference(Span Span, NamedSymbol Symbol, PromptType? Type);

/// <summary>Collects the references that binding meets. A thing has one symbol, however often its file is included.</summary>
internal sealed class References
{
    private readonly Dictionary<object, NamedSymbol> _symbols = [];
    private readonly List<Reference> _found = [];

    public IReadOnlyList<Reference> All => _found;

    /// <summary>A place where the template takes all its inputs as one object, whose keys are their names.</summary>
    public Span? WholeUse { get; set; }

    public void Add(Span at, NamedSymbol? symbol, PromptType? type = null)
    {
        // What a parser makes up has the place of something else, or none.
        if (symbol is not null && at.Length > 0)
            _found.Add(new Reference(at, symbol, type));
    }

    public NamedSymbol Of(PromptInput input) =>
        Once(input, () => new(SymbolKind.Input, input.Name, input.Span) { Description = input.Description });

    public NamedSymbol Of(FunctionSymbol function) =>
        Once(function, () => new(SymbolKind.Function, function.Name, null));

    public NamedSymbol Of(ParsedPrompt file) =>
        Once(file.Body, () =>
            new(
                SymbolKind.File,
                file.File.Path,
                file.Body == file.Document.Body ? file.File.Start : file.Body with { Length = 0 }
            )
            {
                Description = file.Document.Description,
            }
        );

    public NamedSymbol Of(Field member, RecordShape owner) =>
        Once(member, () =>
            new(SymbolKind.Member, member.Name, member.Span.File is null ? null : member.Span)
            {
                Description = member.Type.Description,
                ClrMember = owner.ClrName is { } type ? (type, member.Property) : null,
            }
        );

    /// <summary>The symbol that a declaration makes. The declaration is one of its references.</summary>
    public NamedSymbol Declare(SymbolKind kind, Declaration declaration, PromptType? type)
    {
        var symbol = Once(declaration, () => new(kind, declaration.Name, declaration.Span));
        Add(declaration.Span, symbol, type);
        return symbol;
    }

    private NamedSymbol Once(object key, Func<NamedSymbol> create)
    {
        if (!_symbols.TryGetValue(key, out var symbol))
        {
            symbol = create();
            _symbols[key] = symbol;
        }

        return symbol;
    }
}
