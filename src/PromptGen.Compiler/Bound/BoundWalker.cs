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

    /// <summary>The expressions of a statement itself, without those of the statements within it.</summary>
    public static IEnumerable<BoundExpression> Expressions(this BoundStatement statement) =>
        statement switch
        {
            BoundPrint print => [print.Value],
            BoundMark mark => mark.Arguments,
            BoundIf choice => choice.Branches.Select(branch => branch.Condition),
            BoundFor loop => loop.Options.Select(option => option.Value).Prepend(loop.Source),
            BoundWhile loop => [loop.Condition],
            BoundAssign assign => [assign.Value],
            BoundJump { Value: { } value } => [value],
            _ => [],
        };

    /// <summary>Whether a statement itself may run one of the template's own functions, which can print.</summary>
    public static bool CallsOwnFunction(this BoundStatement statement) =>
        statement
            .Expressions()
            .SelectMany(expression => expression.Descendants(_ => true))
            .Any(expression => expression is BoundOwnCall or BoundFunctionValue { Own: not null });

    public static IEnumerable<BoundStatement> Statements(this BoundStatement statement) =>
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

    public static IEnumerable<BoundExpression> Operands(this BoundExpression expression) =>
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
