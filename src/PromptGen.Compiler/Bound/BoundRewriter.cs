namespace PromptGen.Compiler.Bound;

/// <summary>
/// A pass that makes a new bound tree from one. Both renderers read the result, so the pass serves both.
/// It meets statements in the order of the text, and so may keep track of what came before.
/// </summary>
internal abstract class BoundRewriter
{
    /// <summary>Rewrites the body, a branch, or the body of a loop, a capture, a function or an include.</summary>
    public virtual IReadOnlyList<BoundStatement> RewriteBlock(IReadOnlyList<BoundStatement> block) =>
        [.. block.SelectMany(RewriteStatement)];

    /// <summary>The statements that take one's place. An override calls <see cref="RewriteParts"/> to go into it.</summary>
    protected virtual IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement) =>
        [RewriteParts(statement)];

    /// <summary>
    /// The expression that takes one's place, which must have the same type. Most passes need only statements, so by default
    /// it is left as it is. An override calls <see cref="RewriteOperands"/> to go into it.
    /// </summary>
    protected virtual BoundExpression RewriteExpression(BoundExpression expression) => expression;

    /// <summary>The same statement, with its expressions and blocks rewritten.</summary>
    protected BoundStatement RewriteParts(BoundStatement statement) =>
        statement switch
        {
            BoundText or BoundJump { Value: null } => statement,
            BoundPrint print => print with { Value = RewriteExpression(print.Value) },
            BoundMark mark => mark with { Arguments = RewriteEach(mark.Arguments) },
            BoundIf choice => choice with
            {
                Branches = [.. choice.Branches.Select(RewriteBranch)],
                Else = RewriteBlock(choice.Else),
            },
            BoundFor loop => loop with
            {
                Source = RewriteExpression(loop.Source),
                Options = [.. loop.Options.Select(option => (option.Name, RewriteExpression(option.Value)))],
                Body = RewriteBlock(loop.Body),
                Else = RewriteBlock(loop.Else),
            },
            BoundWhile loop => loop with
            {
                Condition = RewriteExpression(loop.Condition),
                Body = RewriteBlock(loop.Body),
            },
            BoundAssign assign => assign with { Value = RewriteExpression(assign.Value) },
            BoundCapture capture => capture with { Body = RewriteBlock(capture.Body) },
            BoundFunction function => function with { Body = RewriteBlock(function.Body) },
            BoundInclude include => include with { Body = RewriteBlock(include.Body) },
            BoundJump { Value: { } value } jump => jump with { Value = RewriteExpression(value) },
            _ => throw UnknownNode(statement),
        };

    /// <summary>The same expression, with its operands rewritten.</summary>
    protected BoundExpression RewriteOperands(BoundExpression expression) =>
        expression switch
        {
            BoundLiteral or BoundVariable or BoundLoopFact or BoundFunctionValue => expression,
            BoundMember member => member with { Target = RewriteExpression(member.Target) },
            BoundUnary unary => unary with { Operand = RewriteExpression(unary.Operand) },
            BoundBinary binary => binary with
            {
                Left = RewriteExpression(binary.Left),
                Right = RewriteExpression(binary.Right),
            },
            BoundConditional choice => choice with
            {
                Condition = RewriteExpression(choice.Condition),
                Then = RewriteExpression(choice.Then),
                Else = RewriteExpression(choice.Else),
            },
            BoundCall call => call with { Arguments = RewriteEach(call.Arguments) },
            BoundOwnCall call => call with { Arguments = RewriteEach(call.Arguments) },
            BoundList list => list with { Items = RewriteEach(list.Items) },
            _ => throw UnknownNode(expression),
        };

    // To pass over a new kind of node would leave a part of the template out of every pass.
    private static InvalidOperationException UnknownNode(object node) =>
        new($"{nameof(BoundRewriter)} has no case for {node.GetType().Name}.");

    private BoundBranch RewriteBranch(BoundBranch branch) =>
        new(RewriteExpression(branch.Condition), RewriteBlock(branch.Body));

    private BoundExpression[] RewriteEach(IEnumerable<BoundExpression> expressions) =>
        [.. expressions.Select(RewriteExpression)];
}
