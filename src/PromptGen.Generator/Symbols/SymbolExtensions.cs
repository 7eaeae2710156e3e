using Microsoft.CodeAnalysis;

namespace PromptGen.Generator.Symbols;

/// <summary>The questions that reading a type asks of Roslyn's symbols.</summary>
internal static class SymbolExtensions
{
    public const string Serialization = "System.Text.Json.Serialization.";
    private const string CompilerServices = "PromptGen.CompilerServices.";

    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass?.ToDisplayString() == name + "Attribute");

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.Attributes(name).FirstOrDefault();

    public static AttributeData? JsonAttribute(this ISymbol symbol, string name) =>
        symbol.Attribute(Serialization + name);

    public static object? Argument(this AttributeData? attribute, int index = 0) =>
        attribute?.ConstructorArguments.ElementAtOrDefault(index) is { Kind: not TypedConstantKind.Array } argument
            ? argument.Value
            : null;

    public static object? Named(this AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

    public static string? Description(this ISymbol symbol) =>
        symbol.Attribute("System.ComponentModel.Description").Argument() as string;

    /// <summary>The attribute by which a generated property or enum value remembers its prompt file's spelling.</summary>
    public static AttributeData? Spelling(this ISymbol symbol) => symbol.Attribute(CompilerServices + "Spelling");

    public static bool IsPromptData(this ITypeSymbol type) => type.Implements(CompilerServices + "IPromptData");

    public static bool Implements(this ITypeSymbol type, string name) =>
        type.AllInterfaces.Any(face => face.ToDisplayString() == name);

    public static bool IsPublic(this ITypeSymbol type) =>
        type is not INamedTypeSymbol { TypeKind: not TypeKind.Error } named
        || (
            named.DeclaredAccessibility == Accessibility.Public
            && named.ContainingType?.IsPublic() != false
            && named.TypeArguments.All(IsPublic)
        );

    /// <summary>The type, then its base classes.</summary>
    public static IEnumerable<ITypeSymbol> Lineage(this ITypeSymbol type) =>
        type.BaseType is { } parent ? parent.Lineage().Prepend(type) : [type];

    public static INamedTypeSymbol? CollectionInterface(this ITypeSymbol type, string metadataName) =>
        type
            .AllInterfaces.Prepend(type as INamedTypeSymbol)
            .FirstOrDefault(face =>
                face?.MetadataName == metadataName
                && face.ContainingNamespace?.ToDisplayString() == "System.Collections.Generic"
            );

    public static ITypeSymbol MemberType(this ISymbol member) =>
        (member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type;

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static string ShortName(this ITypeSymbol type) =>
        type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)
            .ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    /// <summary>Whether a <c>[JsonConverter]</c> does more than write an enum as its name, as PromptGen does anyway.</summary>
    public static bool HasOwnConverter(this ISymbol symbol) =>
        symbol
            .GetAttributes()
            .Any(attribute =>
                attribute
                    .AttributeClass?.Lineage()
                    .Any(type => type.ToDisplayString() == Serialization + "JsonConverterAttribute") == true
                && (attribute.Argument() as ITypeSymbol)?.Name
                    is not ("JsonStringEnumConverter" or "SpelledEnumConverter")
            );
}
