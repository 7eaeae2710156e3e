namespace PromptGen.Compiler.Bound;

/// <summary>Reads the bound tree. <see cref="BoundRewriter"/> changes it.</summary>
internal static class BoundWalker
{
    /// <summary>The statements and all statements within them, in the order of the text.</summary>
    public static IEnumerable<BoundStatement> Descendants(this IEnumerable<BoundStatement> body) =>
        body.SelectMany(statement => statement.Statements().Descendants().Prepend(statement));

    /// <summary>The expression and those within it, as far down as <paramref name="enters"/> allows.</summary>
    public static IEnumerable<BoundExpression> Descendants(
        this BoundExpression expression,
        Func<BoundExpression, bool> enters
    ) =>
        (enters(expression) ? expression.Operands() : [])
            .SelectMany(operand => operand.Descendants(enters))
            .Prepend(expression);

    private static IEnumerable<BoundStatement> Statements(this BoundStatement statement) =>
        statement switch
        {
            BoundIf choice => choice.Branches.SelectMany(branch => branch.Body).Concat(choice.Else),
            BoundFor loop => loop.Body.Concat(loop.Else),
            BoundWhile loop => loop.Body,
            BoundCapture capture => capture.Body,
            BoundFunction function => function.Body,
            BoundInclude include => include.Body,
            _ => [],
        };

    private static IEnumerable<BoundExpression> Operands(this BoundExpression expression) =>
        expression switch
        {
            BoundMember member => [member.Target],
            BoundUnary unary => [unary.Operand],
            BoundBinary binary => [binary.Left, binary.Right],
            BoundConditional choice => [choice.Condition, choice.Then, choice.Else],
            BoundCall call => call.Arguments,
            BoundOwnCall call => call.Arguments,
            BoundList list => list.Items,
            _ => [],
        };
}
