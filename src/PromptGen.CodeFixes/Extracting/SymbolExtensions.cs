using Microsoft.CodeAnalysis;

namespace PromptGen.CodeFixes.Extracting;

internal static class SymbolExtensions
{
    /// <summary>The declared type of a variable, a field or a property; null for any other symbol.</summary>
    public static ITypeSymbol? ValueType(this ISymbol? symbol) =>
        symbol switch
        {
            ILocalSymbol local => local.Type,
            IParameterSymbol parameter => parameter.Type,
            IFieldSymbol member => member.Type,
            IPropertySymbol property => property.Type,
            _ => null,
        };

    /// <summary>Whether an attribute may give it another name in a template, or hide it.</summary>
    public static bool HasSerializerAttribute(this ISymbol member) =>
        member
            .GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass?.ContainingNamespace.ToDisplayString()
                    is "System.Text.Json.Serialization"
                        or "System.Runtime.Serialization"
                        or "PromptGen.CompilerServices"
            );
}
