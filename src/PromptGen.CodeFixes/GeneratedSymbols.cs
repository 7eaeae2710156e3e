using Microsoft.CodeAnalysis;

namespace PromptGen.CodeFixes;

/// <summary>Tells the generator's types from the user's.</summary>
internal static class GeneratedSymbols
{
    public static bool IsGenerated(INamedTypeSymbol? type) =>
        type?.GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass?.Name == "GeneratedCodeAttribute"
                && attribute.ConstructorArguments is [{ Value: "PromptGen" }, ..]
            ) == true;

    /// <summary>The project's own library class, whatever it is called, or null if none has been generated.</summary>
    public static INamedTypeSymbol? FindLibrary(Compilation compilation) =>
        compilation
            .GetSymbolsWithName(_ => true, SymbolFilter.Type)
            .OfType<INamedTypeSymbol>()
            .FirstOrDefault(type =>
                IsGenerated(type)
                && type.InstanceConstructors.Any(constructor =>
                    constructor.Parameters is [{ Type.Name: "PromptOptions" }]
                )
            );
}
