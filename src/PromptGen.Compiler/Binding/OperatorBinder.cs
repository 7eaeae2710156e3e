using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds comparisons, logic and arithmetic.</summary>
internal sealed class OperatorBinder(BindingPass pass)
{
    public BoundExpression Bind(BinaryExpression node, Site site)
    {
        var kind = node.Operator;
        if (kind.IsLogic())
            return new BoundBinary(
                kind,
                pass.Expressions.BindCondition(node.Left, site),
                pass.Expressions.BindCondition(node.Right, site),
                PromptType.Bool
            );

        var left = pass.Expressions.Bind(
            node.Left,
            site.Lenient(kind.IsComparison() || kind is BinaryOperator.IfNull or BinaryOperator.IfNotNull)
        );
        var right = pass.Expressions.Bind(node.Right, site.Lenient(kind.IsComparison()));
        if (left.Type is ErrorType || right.Type is ErrorType)
            return BoundExpression.Error;

        Inference.Operands(left, right, kind);
        if (kind.IsOrder() || kind is BinaryOperator.Add or BinaryOperator.Subtract)
            (left, right) = (TypeRules.AsDuration(left, right.Type), TypeRules.AsDuration(right, left.Type));

        return Combine(new Operation(node, left, right, site));
    }

    private static bool AreAlike(PromptType left, PromptType right) =>
        (left.IsText && right.IsText)
        || (left.IsNumber && right.IsNumber)
        || (left.IsBool && right.IsBool)
        || (left.IsDate && right.IsDate);

    private static BoundExpression Instant(BoundExpression value) =>
        value.Type.IsDate ? new BoundCall(RuntimeFunctions.Instant, value.Type, value) : value;

    private static BoundBinary Plain(Operation operation, PromptType type) =>
        new(operation.Node.Operator, Instant(operation.Left), Instant(operation.Right), type);

    private static BoundExpression? Own(Operation operation, PromptType? type) =>
        operation.Site.Dialect.Operate(operation.Node.Operator, operation.Left, operation.Right, type);

    private static PromptType? ArithmeticType(BinaryOperator kind, PromptType left, PromptType right)
    {
        if (left.IsUnchecked || right.IsUnchecked)
            return PromptType.Any;
        if (left.IsNumber && right.IsNumber)
            return kind == BinaryOperator.Divide
                ? PromptType.Double
                : TypeRules.Either(left, right) with
                {
                    IsNullable = false,
                };

        return kind switch
        {
            BinaryOperator.Multiply when (left.IsText && right.IsNumber) || (left.IsNumber && right.IsText) =>
                PromptType.String,
            BinaryOperator.Subtract when left.IsDate && right.IsDate => PromptType.Any,
            _ => null,
        };
    }

    private BoundExpression Combine(Operation operation)
    {
        var (node, left, right, _) = operation;
        return node.Operator switch
        {
            BinaryOperator.IfNull => new BoundBinary(node.Operator, left, right, Inference.Fallback(left, right)),
            BinaryOperator.IfNotNull => BindIfNotNull(left, right),
            BinaryOperator.OrElse or BinaryOperator.AndThen => BindEither(
                left,
                right,
                decidingTruth: node.Operator == BinaryOperator.OrElse
            ),
            BinaryOperator.Range or BinaryOperator.RangeBelow => BindRange(operation),
            var kind when kind.IsEquality() => BindEquality(operation),
            var kind when kind.IsOrder() => BindOrder(operation),
            var kind when kind.IsArithmetic() => BindArithmetic(operation),
            _ => pass.Report(Problems.Unsupported(node.Span, $"The operator '{node.Written}'", Problems.PassItInstead)),
        };
    }

    // The right operand must not be worked out unless it is needed, as in "n and total / n", and the left only once.
    private static BoundConditional BindEither(BoundExpression left, BoundExpression right, bool decidingTruth)
    {
        var type = Inference.Fallback(Inference.TruthMatters(left), right);
        var isTrue = new BoundCall(RuntimeFunctions.Hold, PromptType.Bool, left);
        var held = new BoundCall(RuntimeFunctions.Held, left.Type);
        return decidingTruth
            ? new BoundConditional(isTrue, held, right, type)
            : new BoundConditional(isTrue, right, held, type);
    }

    private static BoundBinary BindIfNotNull(BoundExpression left, BoundExpression right)
    {
        Inference.Fallback(left, right);
        return new BoundBinary(BinaryOperator.IfNotNull, left, right, right.Type);
    }

    private BoundBinary BindRange(Operation operation)
    {
        var (first, last) = ExpectBoth(operation, ParameterKind.Whole);
        return new BoundBinary(operation.Node.Operator, first, last, new ListType(PromptType.Int));
    }

    private BoundExpression BindEquality(Operation operation)
    {
        var (node, left, right, site) = operation;
        CheckEnumValue(left, node.Left, right, node.Right, site);
        CheckEnumValue(right, node.Right, left, node.Left, site);

        var isEqual = node.Operator == BinaryOperator.Equal;
        if (
            left is BoundLiteral { Value: string or bool or null } first
            && right is BoundLiteral { Value: string or bool or null } second
        )
            return new BoundLiteral(Equals(first.Value, second.Value) == isEqual);
        if (left.Type.IsNumber && right.Type.IsNumber)
            return Own(operation, PromptType.Bool) ?? Plain(operation, PromptType.Bool);
        if (AreAlike(left.Type, right.Type) || left.Type is NullType || right.Type is NullType)
            return Plain(operation, PromptType.Bool);

        if (Own(operation, PromptType.Bool) is { } own)
            return own;

        var mayBeEqual =
            left.Type.IsUnchecked || right.Type.IsUnchecked || (left.Type is ListType && right.Type is ListType);
        if (!mayBeEqual && !site.Rules.ConvertsValues)
            return Mismatch(operation, "are never equal");

        var same = new BoundCall(RuntimeFunctions.Same, PromptType.Bool, left, right);
        return isEqual ? same : ExpressionBinder.Not(same);
    }

    private void CheckEnumValue(
        BoundExpression choice,
        Expression choiceNode,
        BoundExpression value,
        Expression valueNode,
        Site site
    )
    {
        if (choice.Type is EnumType type && value is BoundLiteral { Value: string text })
            pass.Expressions.CheckEnumValue(type, text, valueNode.Span, $"'{choiceNode.Span.Text}'", site);
    }

    private BoundExpression BindOrder(Operation operation)
    {
        var (left, right) = (operation.Left.Type, operation.Right.Type);
        var haveOrder = AreAlike(left, right) && !left.IsBool && left is not EnumType && right is not EnumType;
        var type = haveOrder || left.IsUnchecked || right.IsUnchecked ? PromptType.Bool : null;
        return Own(operation, type) ?? (type is null ? Mismatch(operation, "have no order") : Plain(operation, type));
    }

    private BoundExpression BindArithmetic(Operation operation)
    {
        var (kind, left, right) = (operation.Node.Operator, operation.Left.Type, operation.Right.Type);
        if (kind == BinaryOperator.Add && (left.IsText || right.IsText))
        {
            var (first, second) = ExpectBoth(operation, ParameterKind.Text);
            return new BoundCall(CommonFunctions.Join, PromptType.String, TypeRules.List([first, second]));
        }

        var type = ArithmeticType(kind, left, right);
        return Own(operation, type)
            ?? (type is null ? Mismatch(operation, $"cannot be joined by '{kind.Symbol()}'") : Plain(operation, type));
    }

    private (BoundExpression Left, BoundExpression Right) ExpectBoth(Operation operation, ParameterKind kind) =>
        (
            pass.Expressions.Expect(operation.Left, kind, operation.Node.Left.Span, operation.Site),
            pass.Expressions.Expect(operation.Right, kind, operation.Node.Right.Span, operation.Site)
        );

    private BoundExpression Mismatch(Operation operation, string verdict)
    {
        var (node, left, right, _) = operation;
        return pass.Report(
            Problems.WrongType(
                node.Right.Span,
                $"{node.Left.Span.Text} is {TypeRules.Describe(left.Type)} and {node.Right.Span.Text} is {TypeRules.Describe(right.Type)}, which {verdict}. Change one of them, or the input's type."
            )
        );
    }

    /// <summary>An operator with its operands bound.</summary>
    private sealed record Operation(BinaryExpression Node, BoundExpression Left, BoundExpression Right, Site Site);
}
