using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Model;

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

/// <summary>Something that a template can name. All symbols of one thing are equal, however often its file is included.</summary>
/// <param name="Identity">Tells apart two things of one name.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Name">Its name.</param>
/// <param name="Definition">Null for what no prompt file defines.</param>
internal sealed record NamedSymbol(object Identity, SymbolKind Kind, string Name, Span? Definition)
{
    public string? Description { get; private init; }

    /// <summary>For a member of a C# type: that type's full name, and the member's.</summary>
    public (string Type, string Member)? ClrMember { get; private init; }

    public static NamedSymbol Of(PromptInput input) =>
        new(input.Symbol, SymbolKind.Input, input.Name, input.Span) { Description = input.Description };

    public static NamedSymbol Of(FunctionSymbol function) => new(function, SymbolKind.Function, function.Name, null);

    public static NamedSymbol Of(SymbolKind kind, Declaration declaration) =>
        new(declaration, kind, declaration.Name, declaration.Span);

    public static NamedSymbol Of(ParsedPrompt file)
    {
        var start = file.Body == file.Document.Body ? file.File.Start : file.Body with { Length = 0 };
        return new(file.Body, SymbolKind.File, file.File.Path, start) { Description = file.Document.Description };
    }

    public static NamedSymbol Of(Field member, RecordShape owner) =>
        new(member, SymbolKind.Member, member.Name, member.Span.File is null ? null : member.Span)
        {
            Description = member.Type.Description,
            ClrMember = owner.ClrName is { } type ? (type, member.Property) : null,
        };

    public bool Equals(NamedSymbol? other) => Identity.Equals(other?.Identity);

    public override int GetHashCode() => Identity.GetHashCode();
}

/// <summary>One place where a symbol is named, and the type that it has there. A file or a function has none.</summary>
internal sealed record Reference(Span Span, NamedSymbol Symbol, PromptType? Type);
