using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes arithmetic, comparisons and choices. C#'s own operator serves only where it cannot overflow or throw.</summary>
internal sealed class DirectOperators(DirectValues values, DirectLines lines)
{
    private static readonly Code Zero = new("0", PromptType.Int) { Bounds = new(0, 0) };

    public Code Of(BoundBinary binary, Code left, Code right) =>
        binary.Operator switch
        {
            var kind when kind.IsComparison() => Compare(binary, left, right),
            var kind when kind.IsArithmetic() => Calculate(binary, left, right),

            // Scriban works out both operands, which C#'s ?? would not do.
            BinaryOperator.IfNull when right.CanFail => Code.Value(
                lines.Call("Call", "\"if_null\"", values.AsValue(left), values.AsValue(right))
            ),
            BinaryOperator.IfNull => Coalesce(left, right),
            var kind => throw new NeedsScribanException($"the operator '{kind.Symbol()}'"),
        };

    public Code Negate(Code number) =>
        number switch
        {
            { MayBeNull: false } when values.IsReal(number) || number.ScalarId == "Decimal" => new Code(
                $"(-({number.Text}))",
                number.Type
            ),
            { MayBeNull: false, Bounds.Least: > int.MinValue } when Natively(Zero, "-", number) is { } negated =>
                negated,

            // Scriban leaves the least int as it is.
            { MayBeNull: false, ScalarId: "Int32" } => new Code($"unchecked(-({number.Text}))", PromptType.Int),
            _ => throw new NeedsScribanException("a negated number that may be null or very large"),
        };

    /// <summary>Arithmetic by C#'s own operator, or null if that may give another result than Scriban's.</summary>
    public Code? Natively(Code left, string symbol, Code right)
    {
        var isNullable = left.MayBeNull || right.MayBeNull;
        var (first, second) = (BoundsOf(left), BoundsOf(right));
        if (first is not null && second is not null)
            return first.After(symbol, second) is { FitsLong: true } bounds
                ? Whole(left, symbol, right, bounds, isNullable)
                : null;

        var areReal = (first is not null || values.IsReal(left)) && (second is not null || values.IsReal(right));
        return areReal && symbol is "+" or "-" or "*"
            ? new Code($"({left.Text} {symbol} {right.Text})", PromptType.Float with { IsNullable = isNullable })
            : null;
    }

    /// <summary>The value, unless it is null. The fallback is worked out only then.</summary>
    public Code Coalesce(Code value, Code fallback)
    {
        if (value.Type is NullType)
            return fallback;
        if ((!value.MayBeNull && !value.IsOpen) || fallback.Type is NullType)
            return value;
        if (value.IsTextOrNull && fallback.IsTextOrNull)
            return new Code($"({values.AsText(value)} ?? {values.AsText(fallback)})", PromptType.String);

        return Common(value, fallback) is { } type
            ? new Code($"({value.Text} ?? {fallback.Text})", type with { IsNullable = fallback.MayBeNull })
            : Code.Value($"((object){values.AsValue(value)} ?? {values.AsValue(fallback)})");
    }

    public Code Choose(string condition, Code then, Code otherwise)
    {
        if (then.IsTextOrNull && otherwise.IsTextOrNull)
            return new Code($"({condition} ? {values.AsText(then)} : {values.AsText(otherwise)})", PromptType.String);

        return Common(then, otherwise) is { } type
            ? new Code($"({condition} ? ({values.Style.TypeOf(type)})({then.Text}) : {otherwise.Text})", type)
            : Code.Value($"({condition} ? (object){values.AsValue(then)} : {values.AsValue(otherwise)})");
    }

    private static WholeBounds? BoundsOf(Code number) =>
        number.Bounds ?? (number.ScalarId == "Int32" ? WholeBounds.OfInt : null);

    private static Code Whole(Code left, string symbol, Code right, WholeBounds bounds, bool isNullable)
    {
        var type = new ScalarType(bounds.FitsInt ? Scalar.Int : Scalar.Long) { IsNullable = isNullable };
        var cast = $"({type.Scalar.CSharp}{(isNullable ? "?" : "")})";
        var isLong = left.ScalarId == "Int64" || right.ScalarId == "Int64";
        var text = (bounds.FitsInt, isLong) switch
        {
            (true, true) => $"({cast}({left.Text} {symbol} {right.Text}))",
            (false, false) => $"({cast}{left.Text} {symbol} {right.Text})",
            _ => $"({left.Text} {symbol} {right.Text})",
        };
        return new Code(text, type) { Bounds = bounds };
    }

    private static bool ComparesNatively(Code left, Code right) =>
        left.Type.IsNumber
        && right.Type.IsNumber
        && (left.ScalarId, right.ScalarId)
            is not (

                ("Single" or "UInt64", _)
                or
                (_, "Single" or "UInt64")
                or
                ("Decimal", "Double")
                or
                ("Double", "Decimal")
            );

    /// <summary>Whether the template's own types say that both operands are of a kind, or that one is null.</summary>
    private static bool Are(BoundBinary binary, Func<PromptType, bool> kind) =>
        (binary.Left.Type is NullType || kind(binary.Left.Type))
        && (binary.Right.Type is NullType || kind(binary.Right.Type));

    private static NeedsScribanException Unknown(BoundBinary binary) =>
        new($"'{binary.Operator.Symbol()}' between {binary.Left.Type.Display} and {binary.Right.Type.Display}");

    private Code Calculate(BoundBinary binary, Code left, Code right) =>
        Natively(left, binary.Operator.Symbol(), right)
        ?? (
            Are(binary, type => type.IsNumber)
                ? Code.Value(OnValues("Calculate", binary, left, right))
                : throw Unknown(binary)
        );

    private Code Compare(BoundBinary binary, Code left, Code right)
    {
        var (symbol, isEquality) = (binary.Operator.Symbol(), binary.Operator.IsEquality());
        if (isEquality && EqualNatively(left, symbol, right) is { } equality)
            return Code.Bool($"({equality})");
        if (ComparesNatively(left, right))
            return Code.Bool($"({left.Text} {symbol} {right.Text})");

        var areAlike =
            Are(binary, type => type.IsNumber)
            || Are(binary, type => type.IsDate)
            || (isEquality && Are(binary, type => type.IsText || type.IsBool));
        return areAlike ? Code.Bool(OnValues("Compare", binary, left, right)) : throw Unknown(binary);
    }

    private string? EqualNatively(Code left, string symbol, Code right) =>
        (left.Type, right.Type) switch
        {
            (NullType, _) => values.IsNull(right, symbol),
            (_, NullType) => values.IsNull(left, symbol),
            ({ IsText: true }, { IsText: true }) => $"{values.AsText(left)} {symbol} {values.AsText(right)}",
            ({ IsBool: true }, { IsBool: true }) => $"{left.Text} {symbol} {right.Text}",
            _ => null,
        };

    private string OnValues(string method, BoundBinary binary, Code left, Code right) =>
        lines.Call(method, values.AsValue(left), Literals.Quote(binary.Operator.Symbol()), values.AsValue(right));

    /// <summary>The one scalar type of two values as a nullable type, or null if they have none.</summary>
    private ScalarType? Common(Code left, Code right)
    {
        var (first, second) = (left.Type is NullType ? right : left, right.Type is NullType ? left : right);
        var areAlike =
            first.ScalarId == second.ScalarId
            && values.IsReal(first) == values.IsReal(second)
            && first.Bounds is not { FitsInt: false }
            && second.Bounds is not { FitsInt: false };
        return areAlike && first.Type is ScalarType { Scalar.IsNative: true } type
            ? type with
            {
                IsNullable = true,
            }
            : null;
    }
}
