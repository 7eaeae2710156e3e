using System.Globalization;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>A C# expression with the type that it really has. <see cref="PromptType.IsNullable"/> is exact for structs.</summary>
internal sealed record Code(string Text, PromptType Type)
{
    public bool MayBeNull => Type.IsNullable || (!CodeStyle.IsStruct(Type) && !IsNeverNull);

    public bool IsNeverNull { get; init; }
}

/// <summary>The template uses something for which C# is not known to give the same text as Scriban.</summary>
internal sealed class NeedsScribanException(string construct) : Exception(construct);

/// <summary>Writes template expressions as C#.</summary>
internal sealed class DirectExpressions(CodeStyle style, Literals literals, Converters converters)
{
    public Dictionary<Symbol, Code> Variables { get; } = [];

    public Dictionary<Loop, (string Index, string Count)> Loops { get; } = [];

    public Code Of(BoundExpression expression) =>
        expression switch
        {
            BoundLiteral literal => new Code(Literal(literal.Value), literal.Type)
            {
                IsNeverNull = literal.Value is not null,
            },
            BoundVariable variable => Variables[variable.Symbol],
            BoundMember member => Member(Of(member.Target), member.Field),
            BoundLoopFact fact => new Code(Fact(fact), fact.Type),
            BoundUnary { Operator: UnaryOperator.Not } not => Bool($"!({Truth(not.Operand)})"),
            BoundBinary logic when logic.Operator.IsLogic() => Bool(
                $"({Truth(logic.Left)} {logic.Operator.Symbol()} {Truth(logic.Right)})"
            ),
            BoundBinary comparison when comparison.Operator.IsComparison() => Bool(
                $"({Compare(comparison.Operator, Of(comparison.Left), Of(comparison.Right))})"
            ),
            BoundBinary
            {
                Operator: BinaryOperator.Add or BinaryOperator.Subtract,
                Left: BoundLoopFact { Type.IsNumber: true },
                Right: BoundLiteral { Value: int and > -1000 and < 1000 }
            } step => new Code(
                $"({Of(step.Left).Text} {step.Operator.Symbol()} {Of(step.Right).Text})",
                PromptType.Int
            ),
            BoundBinary { Operator: BinaryOperator.IfNull } fallback => Coalesce(Of(fallback.Left), Of(fallback.Right)),
            BoundConditional choice => Choose(Truth(choice.Condition), Of(choice.Then), Of(choice.Else)),
            BoundCall call => new DirectCalls(this, converters).Of(call),
            BoundBinary binary => throw new NeedsScribanException($"the operator '{binary.Operator.Symbol()}'"),
            BoundUnary => throw new NeedsScribanException("a negated number"),
            BoundList => throw new NeedsScribanException("a list written in the template"),
            _ => throw new NeedsScribanException("a function defined in the template"),
        };

    /// <summary>A string expression, possibly null, that prints the value.</summary>
    public string Printed(Code value) =>
        value.Type switch
        {
            { IsText: true } or NullType => Text(value),
            { IsBool: true, IsNullable: false } => $"({value.Text} ? \"true\" : \"false\")",
            _ => $"{CodeStyle.Text}.Print({converters.ToValue(value.Text, value.Type)})",
        };

    public string Truth(BoundExpression condition)
    {
        var value = Of(condition);
        return value.Type switch
        {
            NullType => "false",
            { IsBool: true } => value.MayBeNull ? $"{value.Text} == true" : value.Text,
            { IsText: true } => $"!string.IsNullOrEmpty({Text(value)})",
            { IsNumber: true } => value.MayBeNull ? $"({value.Text} ?? 0) != 0" : $"{value.Text} != 0",
            ListType or MapType or MessagesType => $"{Items(value)}.Count > 0",
            AnyType => throw new NeedsScribanException("a test of a value of type any"),
            _ => IsNull(value, BinaryOperator.NotEqual),
        };
    }

    /// <summary>A collection as a list that is never null.</summary>
    public string Items(Code value) =>
        value.Type switch
        {
            ListType list => $"{CodeStyle.Values}.Items<{style.TypeOf(list.Item)}>({value.Text})",
            MapType map =>
                $"{CodeStyle.Values}.Items<global::System.Collections.Generic.KeyValuePair<{style.TypeOf(map.Key)}, {style.TypeOf(map.Value)}>>({value.Text})",
            MessagesType => $"{CodeStyle.Values}.Items({value.Text})",
            _ => throw new NeedsScribanException("a list whose type is known only at run time"),
        };

    public static Code Bool(string text) => new(text, PromptType.Bool);

    public static Code String(string text) => new(text, PromptType.String) { IsNeverNull = true };

    private static string IsNull(Code value, BinaryOperator kind) =>
        value.Type is AnyType ? throw new NeedsScribanException("a comparison of a value of type any")
        : !value.MayBeNull
            ? kind == BinaryOperator.Equal ? "false"
                : "true"
        : $"{(CodeStyle.IsStruct(value.Type) ? "" : "(object)")}{value.Text} {kind.Symbol()} null";

    private static Code Member(Code target, Field member)
    {
        if (target.Type is NullType)
            return target;
        if (target.Type is not RecordType record || !record.Shape.Fields.Contains(member))
            throw new NeedsScribanException("a member of a computed value");

        // The brackets end a chain of ?. so that the next step sees a nullable value.
        return target.MayBeNull
            ? new Code($"({target.Text}?.{member.Property})", member.Type with { IsNullable = true })
            : new Code($"{target.Text}.{member.Property}", member.Type);
    }

    private string Literal(object? value) =>
        value switch
        {
            null => "null",
            string text => literals.Of(text),
            bool flag => flag ? "true" : "false",
            double real => real.ToString("R", CultureInfo.InvariantCulture) + "d",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)
                + (
                    value is long ? "L"
                    : value is decimal ? "m"
                    : ""
                ),
        };

    private string Fact(BoundLoopFact fact)
    {
        var (index, count) = Loops[fact.Loop];
        return fact.Fact switch
        {
            LoopFact.Index => index,
            LoopFact.Length => count,
            LoopFact.First => $"({index} == 0)",
            LoopFact.Last => $"({index} == {count} - 1)",
            LoopFact.RIndex => $"({count} - {index} - 1)",
            LoopFact.Even or LoopFact.Odd => $"({index} % 2 == {(fact.Fact == LoopFact.Even ? 0 : 1)})",
            _ => throw new NeedsScribanException($"'for.{fact.Fact.Name()}'"),
        };
    }

    public string Text(Code value) =>
        value.Type switch
        {
            ScalarType { Scalar.Id: "String" } => value.Text,
            NullType => "(string)null",
            EnumType choice => converters.TextOf(value.Text, choice),
            _ => $"(string){converters.ToValue(value.Text, value.Type)}",
        };

    private string Compare(BinaryOperator kind, Code left, Code right)
    {
        var (symbol, isEquality) = (kind.Symbol(), kind.IsEquality());
        if (isEquality && (left.Type is NullType || right.Type is NullType))
            return IsNull(left.Type is NullType ? right : left, kind);
        if (isEquality && left.Type.IsText && right.Type.IsText)
            return $"{Text(left)} {symbol} {Text(right)}";

        var ids = new[] { left.Type, right.Type }.Select(type => (type as ScalarType)?.Scalar.Id).ToList();
        var areNumbers =
            left.Type.IsNumber
            && right.Type.IsNumber
            && !ids.Contains("Single")
            && !ids.Contains("UInt64")
            && !(ids.Contains("Decimal") && ids.Contains("Double"));
        return areNumbers || (isEquality && left.Type.IsBool && right.Type.IsBool)
            ? $"{left.Text} {symbol} {right.Text}"
            : throw new NeedsScribanException($"'{symbol}' between {left.Type.Display} and {right.Type.Display}");
    }

    /// <summary>The one scalar type of two values, as a nullable type.</summary>
    private ScalarType Common(Code left, Code right, string construct) =>
        (left.Type is NullType ? right.Type : left.Type) is ScalarType { Scalar.IsNative: true } type
        && (
            right.Type is NullType
            || (
                right.Type is ScalarType other
                && other.Scalar == type.Scalar
                && (other.IsFloat == type.IsFloat || !converters.TellsWholeNumbers)
            )
        )
            ? type with
            {
                IsNullable = true,
            }
            : throw new NeedsScribanException($"{construct} between {left.Type.Display} and {right.Type.Display}");

    public static bool AreText(Code left, Code right) =>
        (left.Type.IsText || left.Type is NullType) && (right.Type.IsText || right.Type is NullType);

    public Code Coalesce(Code value, Code fallback) =>
        value.Type is AnyType ? throw new NeedsScribanException("a fallback for a value of type any")
        : !value.MayBeNull || fallback.Type is NullType ? value
        : value.Type is NullType ? fallback
        : AreText(value, fallback) ? new Code($"({Text(value)} ?? {Text(fallback)})", PromptType.String)
        : new Code(
            $"({value.Text} ?? {fallback.Text})",
            Common(value, fallback, "a fallback") with
            {
                IsNullable = fallback.MayBeNull,
            }
        );

    private Code Choose(string condition, Code then, Code otherwise)
    {
        if (AreText(then, otherwise))
            return new Code($"({condition} ? {Text(then)} : {Text(otherwise)})", PromptType.String);

        var type = Common(then, otherwise, "a choice");
        return new Code($"({condition} ? ({style.TypeOf(type)})({then.Text}) : {otherwise.Text})", type);
    }
}
