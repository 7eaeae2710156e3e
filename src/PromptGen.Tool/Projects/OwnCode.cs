using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.Tool.Projects;

/// <summary>Tells whether an object may hold other values than it was given, as far as its source shows.</summary>
internal static class OwnCode
{
    public static bool IsIn(ITypeSymbol type) =>
        type.Interfaces.Any(one => one.Name == "IJsonOnDeserialized")
        || type.GetMembers()
            .Where(member => !member.IsStatic)
            .SelectMany(member => member.DeclaringSyntaxReferences)
            .Any(declaration => HasLogic(declaration.GetSyntax()));

    private static bool HasLogic(SyntaxNode member) =>
        member switch
        {
            ConstructorDeclarationSyntax constructor => !OnlyStores(constructor),
            TypeDeclarationSyntax { BaseList.Types: [PrimaryConstructorBaseTypeSyntax parent, ..] } => !PassesOn(
                parent.ArgumentList
            ),
            PropertyDeclarationSyntax property => HasOwnAccessor(property) || ChangesParameter(property),
            _ => false,
        };

    private static bool OnlyStores(ConstructorDeclarationSyntax constructor)
    {
        IEnumerable<ExpressionSyntax?> steps = constructor.ExpressionBody is { } arrow
            ? [arrow.Expression]
            : constructor.Body?.Statements.Select(statement => (statement as ExpressionStatementSyntax)?.Expression)
                ?? [];
        return PassesOn(constructor.Initializer?.ArgumentList)
            && steps.All(step => step is AssignmentExpressionSyntax stored && IsPlain(stored.Right));
    }

    private static bool PassesOn(ArgumentListSyntax? arguments) =>
        arguments?.Arguments.All(argument => IsPlain(argument.Expression)) ?? true;

    private static bool IsPlain(ExpressionSyntax value) =>
        value is IdentifierNameSyntax
        || (value is TupleExpressionSyntax tuple && tuple.Arguments.All(part => IsPlain(part.Expression)));

    // One with a getter alone is a computed member, which is named by itself.
    private static bool HasOwnAccessor(PropertyDeclarationSyntax property) =>
        property.AccessorList?.Accessors is { Count: > 1 } accessors
        && accessors.Any(accessor => accessor.Body is not null || accessor.ExpressionBody is not null);

    private static bool ChangesParameter(PropertyDeclarationSyntax property) =>
        property is { Initializer.Value: { } value, Parent: TypeDeclarationSyntax { ParameterList: { } primary } }
        && !IsPlain(value)
        && value
            .DescendantTokens()
            .Any(token => primary.Parameters.Any(parameter => parameter.Identifier.Text == token.Text));
}
