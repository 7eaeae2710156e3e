using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Finds the prompt library that code has at hand, so that its options and overrides apply to a new call.</summary>
internal static class LibraryInScope
{
    /// <summary>Variables first, then members.</summary>
    public static List<ISymbol> All(SemanticModel model, ExpressionSyntax text, INamedTypeSymbol library) =>
        [
            .. model
                .LookupSymbols(text.SpanStart)
                .Where(symbol => SymbolEqualityComparer.Default.Equals(symbol.ValueType(), library))
                .OrderBy(symbol => symbol is not (ILocalSymbol or IParameterSymbol)),
        ];

    /// <summary>Whether it cannot be null where the string is worked out. The compiler does not check that across methods.</summary>
    public static bool IsSurelySet(ISymbol symbol, ExpressionSyntax text) =>
        symbol switch
        {
            IParameterSymbol parameter => IsRequired(parameter),
            ILocalSymbol => ValueOf(symbol) is { } value && !MayBeNull(value),
            IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true } => !IsSettingUp(text)
                && IsSetFirst(symbol),
            _ => false,
        };

    private static bool IsRequired(IParameterSymbol parameter) =>
        parameter is { IsOptional: false, NullableAnnotation: not NullableAnnotation.Annotated };

    private static bool IsSettingUp(ExpressionSyntax text) =>
        text.FirstAncestorOrSelf<MemberDeclarationSyntax>()
            is ConstructorDeclarationSyntax
                or BaseFieldDeclarationSyntax
                or PropertyDeclarationSyntax { Initializer: not null };

    private static bool MayBeNull(ExpressionSyntax value) =>
        value
            is LiteralExpressionSyntax
                or DefaultExpressionSyntax
                or PostfixUnaryExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or ConditionalExpressionSyntax;

    private static ExpressionSyntax? ValueOf(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            VariableDeclaratorSyntax variable => variable.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            _ => null,
        };

    /// <summary>Whether a member gets its value before any of its type's methods can run.</summary>
    private static bool IsSetFirst(ISymbol member)
    {
        var type = member.ContainingType;
        if (ValueOf(member) is { } value)
        {
            var earlier = type.GetMembers().TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other, member));
            var hasEarlierCode =
                member.IsStatic
                && earlier.Any(other => other.IsStatic && ValueOf(other) is not (null or LiteralExpressionSyntax));
            return !hasEarlierCode && type.InstanceConstructors.Any(constructor => IsGiven(value, constructor));
        }

        return !member.IsStatic && type.InstanceConstructors.All(constructor => SetsFirst(constructor, member.Name));
    }

    private static bool IsGiven(ExpressionSyntax value, IMethodSymbol constructor) =>
        value is IdentifierNameSyntax name
            ? constructor.Parameters.Any(parameter =>
                parameter.Name == name.Identifier.ValueText && IsRequired(parameter)
            )
            : !MayBeNull(value);

    private static bool SetsFirst(IMethodSymbol constructor, string member)
    {
        if (
            constructor.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()
            is not ConstructorDeclarationSyntax syntax
        )
            return false;

        var steps = syntax.Body?.Statements.Select(step => (step as ExpressionStatementSyntax)?.Expression)
            ?? [syntax.ExpressionBody?.Expression];
        foreach (var step in steps)
        {
            if (step is not AssignmentExpressionSyntax assignment)
                return false;
            if (assignment.Left.GetLastToken().ValueText == member)
                return IsGiven(assignment.Right, constructor) && !RunsCode(assignment.Right, constructor);
            if (RunsCode(assignment.Right, constructor))
                return false;
        }

        return false;
    }

    /// <summary>Whether a value may come from the object's own methods or properties.</summary>
    private static bool RunsCode(ExpressionSyntax value, IMethodSymbol constructor) =>
        value
            .DescendantNodesAndSelf()
            .Any(node =>
                node is ThisExpressionSyntax
                || (
                    node is IdentifierNameSyntax name
                    && !(name.Parent is MemberAccessExpressionSyntax access && access.Name == name)
                    && constructor
                        .ContainingType.GetMembers(name.Identifier.ValueText)
                        .Any(own => own is IMethodSymbol or IPropertySymbol)
                )
            );
}
