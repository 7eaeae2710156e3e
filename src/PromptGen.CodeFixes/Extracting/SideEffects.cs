using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Tells the holes that may change what other holes read. A template reads members only when all arguments have been worked out.</summary>
internal sealed class SideEffects(SemanticModel model)
{
    private static readonly HashSet<string> Harmless =
    [
        "System.Convert",
        "System.DateOnly",
        "System.DateTimeOffset",
        "System.Guid",
        "System.Linq.Enumerable",
        "System.Math",
        "System.Text.Json.JsonSerializer",
        "System.TimeOnly",
        "System.TimeSpan",
    ];

    public bool MayBeIn(ExpressionSyntax value) =>
        value.DescendantNodesAndSelf().Any(node => Writes(node) || RunsUnknownCode(node));

    private static bool Writes(SyntaxNode node) =>
        node is AssignmentExpressionSyntax or AwaitExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
        || node.Kind()
            is SyntaxKind.PreIncrementExpression
                or SyntaxKind.PostIncrementExpression
                or SyntaxKind.PreDecrementExpression
                or SyntaxKind.PostDecrementExpression;

    private static bool IsHarmless(IMethodSymbol method) =>
        method.Name == nameof(ToString)
        || method.ContainingType.SpecialType
            is >= SpecialType.System_Boolean
                and <= SpecialType.System_String
                or SpecialType.System_DateTime
        || Harmless.Contains(method.ContainingType.ToDisplayString());

    private bool RunsUnknownCode(SyntaxNode node) =>
        node switch
        {
            InvocationExpressionSyntax call => !model.GetConstantValue(call).HasValue
                && !(model.GetSymbolInfo(call).Symbol is IMethodSymbol method && IsHarmless(method)),
            BaseObjectCreationExpressionSyntax => true,
            SimpleNameSyntax name => model.GetSymbolInfo(name).Symbol is IPropertySymbol { GetMethod: { } getter }
                && getter.DeclaringSyntaxReferences.Any(source =>
                    source
                        .GetSyntax()
                        .DescendantNodes()
                        .Any(inner => Writes(inner) || inner is InvocationExpressionSyntax)
                ),
            _ => false,
        };
}
