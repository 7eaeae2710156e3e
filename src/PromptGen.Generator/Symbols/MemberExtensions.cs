using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.Generator.Symbols;

/// <summary>The values of System.Text.Json's <c>JsonIgnoreCondition</c> that leave a member out.</summary>
internal enum Ignored
{
    Never = 0,
    Always = 1,
    WhenWriting = 4,
    WhenReading = 5,
}

/// <summary>What the declaration of a field or property says, whichever type it is read for.</summary>
internal static class MemberExtensions
{
    public static bool IsRequiredMember(this ISymbol member) =>
        member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public static Ignored IgnoredWhen(this ISymbol member) =>
        member.JsonAttribute("JsonIgnore") is { } ignore
            ? (Ignored)(ignore.Named("Condition") as int? ?? (int)Ignored.Always)
            : Ignored.Never;

    /// <summary>Whether a member that cannot be set still holds data, where others are worked out from the rest.</summary>
    public static bool HoldsData(this ISymbol member) =>
        member is not IPropertySymbol property
        || property.SetMethod is not null
        || (property.Type is not IArrayTypeSymbol && property.Type.CollectionInterface("ICollection`1") is not null)
        || property.GetMethod?.Attribute("System.Runtime.CompilerServices.CompilerGenerated") is not null
        || property
            .ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .Any(one => SymbolEqualityComparer.Default.Equals(one.AssociatedSymbol, property));

    /// <summary>The value that a member's declaration gives it. What only quiets a nullable warning, such as <c>null!</c>, is none.</summary>
    public static ExpressionSyntax? Initializer(this ISymbol member)
    {
        var value = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            VariableDeclaratorSyntax variable => variable.Initializer?.Value,
            _ => null,
        };
        return value?.ToString() is "null!" or "default!" or "null" or "\"\"" or "string.Empty" or "String.Empty"
            ? null
            : value;
    }

    public static IEnumerable<ISymbol> Overridden(this ISymbol member) =>
        member is IPropertySymbol { OverriddenProperty: { } parent } ? Overridden(parent).Prepend(parent) : [];

    public static IEnumerable<IParameterSymbol> DeclaringParameters(this ISymbol member) =>
        member.ContainingType.IsRecord
            ? member
                .ContainingType.InstanceConstructors.SelectMany(one => one.Parameters)
                .Where(parameter => parameter.Name == member.Name)
            : [];
}
