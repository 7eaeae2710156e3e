using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>Where a name is defined, and where it is used.</summary>
internal static class Navigation
{
    public static IEnumerable<Place> Definitions(EditedFile file, Position position) =>
        file.MeaningsAt(position) is { Count: > 0 } meanings
            ? InOrder(
                meanings
                    .Select(meaning => Declarations.OfMember(file, meaning.Symbol) ?? DefinitionOf(meaning.Symbol))
                    .OfType<Place>()
            )
            : Declarations.OfTypeName(file, position);

    public static IEnumerable<Place> Uses(EditedFile file, Position position, bool withDeclaration)
    {
        var meanings = file.MeaningsAt(position);

        // An input belongs to one prompt. Anything else has a symbol in each prompt that reaches it.
        var inputs = meanings.Where(meaning => meaning.Symbol.Kind == SymbolKind.Input).ToList();
        var shared = meanings.Except(inputs).Select(meaning => IdentityOf(meaning.Symbol)).ToHashSet();
        var elsewhere =
            from unit in shared.Count > 0 ? file.Root.Units : []
            from symbol in unit.Model.Symbols
            where shared.Contains(IdentityOf(symbol))
            select (unit, symbol);
        return InOrder(
            from found in inputs.Select(meaning => (unit: meaning.Unit, symbol: meaning.Symbol)).Concat(elsewhere)
            from use in found.unit.Model.UsesOf(found.symbol)
            let place = use.ToPlace()
            where withDeclaration || place != DefinitionOf(found.symbol) || IsUndeclared(found.symbol, found.unit)
            select place
        );
    }

    private static Place? DefinitionOf(NamedSymbol symbol) =>
        symbol.Definition is { File: not null } span ? span.Find(symbol.Name).ToPlace() : null;

    /// <summary>What stands for the definition of such an input is its first use.</summary>
    private static bool IsUndeclared(NamedSymbol symbol, CheckedUnit unit) =>
        symbol.Kind == SymbolKind.Input
        && unit.Prompt.Inputs.Any(input => input.Name == symbol.Name && input.IsUndeclared);

    private static Identity IdentityOf(NamedSymbol symbol) =>
        new(symbol.Kind, symbol.Name, DefinitionOf(symbol), symbol.ClrMember?.Type);

    private static IEnumerable<Place> InOrder(IEnumerable<Place> places) =>
        places.Distinct().OrderBy(place => place.Path, StringComparer.Ordinal).ThenBy(place => place.Start);

    private sealed record Identity(SymbolKind Kind, string Name, Place? Definition, string? ClrOwner);
}
