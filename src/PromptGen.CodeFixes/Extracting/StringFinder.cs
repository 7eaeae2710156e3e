using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Finds the whole string, with all that is concatenated to it, at a place in C# code.</summary>
internal sealed class StringFinder(SemanticModel model)
{
    public static bool IsString(SyntaxNode node) =>
        node.Kind() is SyntaxKind.StringLiteralExpression or SyntaxKind.InterpolatedStringExpression;

    /// <summary>Whether it has holes or white space, and so is no mere key or name.</summary>
    public static bool IsProse(ExpressionSyntax text) =>
        text is not LiteralExpressionSyntax literal || literal.Token.ValueText.Any(char.IsWhiteSpace);

    public bool IsConcatenation(SyntaxNode? node) =>
        node is BinaryExpressionSyntax sum
        && sum.IsKind(SyntaxKind.AddExpression)
        && model.GetSymbolInfo(sum).Symbol is IMethodSymbol { ContainingType.SpecialType: SpecialType.System_String };

    public ExpressionSyntax? At(int position)
    {
        var nodes = model
            .SyntaxTree.GetRoot()
            .FindToken(position)
            .Parent?.AncestorsAndSelf()
            .TakeWhile(node => node is not (StatementSyntax or LambdaExpressionSyntax));
        return nodes?.FirstOrDefault(IsText) is ExpressionSyntax part ? Whole(part) : null;
    }

    /// <summary>The strings that have a part on a line, without those in another's holes. If some are prose, only those.</summary>
    public List<ExpressionSyntax> OnLine(TextLine line)
    {
        var outermost = model
            .SyntaxTree.GetRoot()
            .DescendantNodes(line.Span, descendIntoChildren: node => !IsText(node))
            .Where(node => node.Span.IntersectsWith(line.Span) && IsText(node))
            .Cast<ExpressionSyntax>()
            .ToList();
        return outermost.Exists(IsProse) ? outermost.FindAll(IsProse) : outermost;
    }

    private bool IsText(SyntaxNode node) => IsString(node) || IsConcatenation(node);

    private ExpressionSyntax Whole(ExpressionSyntax part)
    {
        var whole = part;
        foreach (
            var outer in part.Ancestors()
                .TakeWhile(node => node is ParenthesizedExpressionSyntax || IsConcatenation(node))
        )
            whole = outer as BinaryExpressionSyntax ?? whole;

        return whole;
    }
}
