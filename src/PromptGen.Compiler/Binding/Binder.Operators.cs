using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds comparisons, logic and arithmetic.</summary>
internal sealed partial class Binder
{
    private BoundExpression BindBinary(BinaryExpression node)
    {
        var symbol = node.Operator;
        if (symbol is "&&" or "||")
            return new BoundBinary(symbol, BindCondition(node.Left), BindCondition(node.Right), PromptType.Bool);

        var isComparison = symbol is "==" or "!=" or "<" or "<=" or ">" or ">=";
        var left = Leniently(() => Bind(node.Left), isComparison || symbol is "??" or "?!");
        var right = Leniently(() => Bind(node.Right), isComparison);
        if (left.Type is ErrorType || right.Type is ErrorType)
            return BoundExpression.Error;

        Hint(left, right, symbol);
        Hint(right, left, symbol);
        return symbol switch
        {
            "??" => Fallback(left, right, (first, second, type) => new BoundBinary(symbol, first, second, type)),
            "or" or "and" => Fallback(left, right, (first, second, type) =>
                new BoundCall("_py_" + symbol, type, first, second)
            ),
            "?!" => Fallback(left, right, (first, second, _) => new BoundBinary(symbol, first, second, second.Type)),
            "==" or "!=" => BindEquality(node, left, right),
            _ when isComparison => BindOrder(node, left, right),
            ".." or "..<" => new BoundBinary(
                symbol,
                Expect(left, 'i', node.Left.Span),
                Expect(right, 'i', node.Right.Span),
                new ListType(PromptType.Int)
            ),
            "+" or "-" or "*" or "/" or "//" or "%" => BindArithmetic(node, left, right),
            _ => Report(
                Problems.Unsupported(
                    node.Span,
                    $"The operator '{symbol}'",
                    "Work the value out in C#, and pass it as an input."
                )
            ),
        };
    }

    /// <summary>An operand without a type takes the other's.</summary>
    private static void Hint(BoundExpression value, BoundExpression other, string symbol)
    {
        if (TypeRules.UsageOf(value) is not { } usage)
            return;

        if (other.Type is NullType)
            usage.MayBeAbsent = true;
        else if (symbol == "+" && other.Type.IsText)
            usage.IsPrinted = true;
        else if (
            other.Type is ScalarType { Scalar.IsNative: true } or { IsDate: true }
            && (usage.Demanded is null || other.Type == PromptType.Double)
        )
            usage.Demanded = other.Type with { IsNullable = false };
        else if (symbol is "-" or "*" or "/" or "//" or "%" or "<" or "<=" or ">" or ">=")
            usage.Demanded ??= PromptType.Double;
        else
            usage.IsPrinted |= other.Type is not (ListType or RecordType);
    }

    private static BoundExpression Fallback(
        BoundExpression value,
        BoundExpression fallback,
        Func<BoundExpression, BoundExpression, PromptType, BoundExpression> make
    )
    {
        if (TypeRules.UsageOf(value) is { } usage)
        {
            usage.MayBeAbsent = true;
            usage.Demanded ??= fallback.Type as ScalarType;
        }

        return make(value, Used(fallback), TypeRules.Either(value.Type, fallback.Type));
    }

    private static bool AreAlike(PromptType left, PromptType right) =>
        (left.IsText && right.IsText)
        || (left.IsNumber && right.IsNumber)
        || (left.IsBool && right.IsBool)
        || (left.IsDate && right.IsDate);

    private static BoundExpression Instant(BoundExpression value) =>
        value.Type.IsDate ? new BoundCall("_instant", value.Type, value) : value;

    private BoundExpression BindEquality(BinaryExpression node, BoundExpression left, BoundExpression right)
    {
        if (left.Type is EnumType leftEnum && right is BoundLiteral { Value: string rightText })
            CheckEnumValue(leftEnum, rightText, node.Right.Span, $"'{node.Left.Span.Text}'");
        if (right.Type is EnumType rightEnum && left is BoundLiteral { Value: string leftText })
            CheckEnumValue(rightEnum, leftText, node.Left.Span, $"'{node.Right.Span.Text}'");

        var isEqual = node.Operator == "==";
        if (
            left is BoundLiteral { Value: string or bool or null } first
            && right is BoundLiteral { Value: string or bool or null } second
        )
            return new BoundLiteral(Equals(first.Value, second.Value) == isEqual);
        if (AreAlike(left.Type, right.Type) || left.Type is NullType || right.Type is NullType)
            return new BoundBinary(node.Operator, Instant(left), Instant(right), PromptType.Bool);
        if (
            !IsForeign
            && !left.Type.IsUnchecked
            && !right.Type.IsUnchecked
            && !(left.Type is ListType && right.Type is ListType)
        )
            return Mismatch(node, left, right, "are never equal");

        var same = new BoundCall("_same", PromptType.Bool, left, right);
        return isEqual ? same : Not(same);
    }

    private BoundExpression BindOrder(BinaryExpression node, BoundExpression left, BoundExpression right) =>
        left.Type.IsUnchecked
        || right.Type.IsUnchecked
        || (
            AreAlike(left.Type, right.Type)
            && !left.Type.IsBool
            && left.Type is not EnumType
            && right.Type is not EnumType
        )
            ? new BoundBinary(node.Operator, Instant(left), Instant(right), PromptType.Bool)
            : Mismatch(node, left, right, "have no order");

    private BoundExpression BindArithmetic(BinaryExpression node, BoundExpression left, BoundExpression right)
    {
        var (symbol, first, second) = (node.Operator, left.Type, right.Type);
        if (symbol == "+" && (first.IsText || second.IsText))
            return new BoundCall(
                "_join",
                PromptType.String,
                TypeRules.List([Expect(left, 's', node.Left.Span), Expect(right, 's', node.Right.Span)])
            );

        PromptType? type =
            first.IsUnchecked || second.IsUnchecked ? PromptType.Any
            : first.IsNumber && second.IsNumber
                ? symbol == "/" ? PromptType.Double
                    : TypeRules.Either(first, second) with { IsNullable = false }
            : symbol == "*" && (first.IsText ? second.IsNumber : first.IsNumber && second.IsText) ? PromptType.String
            : symbol == "-" && first.IsDate && second.IsDate ? PromptType.Any
            : null;
        return type is null
            ? Mismatch(node, left, right, $"cannot be joined by '{symbol}'")
            : new BoundBinary(symbol, Instant(left), Instant(right), type);
    }

    private BoundExpression Mismatch(
        BinaryExpression node,
        BoundExpression left,
        BoundExpression right,
        string verdict
    ) =>
        Report(
            Problems.WrongType(
                node.Right.Span,
                $"{node.Left.Span.Text} is {TypeRules.Describe(left.Type)} and {node.Right.Span.Text} is {TypeRules.Describe(right.Type)}, which {verdict}. Change one of them, or the input's type."
            )
        );
}
