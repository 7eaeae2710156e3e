using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Bound;

/// <summary>A variable. Two with one name are still two, so inlined includes cannot capture each other's.</summary>
internal sealed class Symbol(string name, PromptType type)
{
    public string Name { get; } = name;

    public PromptType Type { get; set; } = type;
}

internal abstract record BoundExpression(PromptType Type)
{
    public static readonly BoundLiteral Null = new(null);
    public static readonly BoundLiteral Error = new(null) { Type = PromptType.Error };
}

internal sealed record BoundLiteral(object? Value)
    : BoundExpression(
        Value switch
        {
            string => PromptType.String,
            bool => PromptType.Bool,
            int => PromptType.Int,
            long => new ScalarType(Scalar.Long),
            double => PromptType.Float,
            decimal => new ScalarType(Scalar.Decimal),
            _ => new NullType(),
        }
    );

internal sealed record BoundVariable(Symbol Symbol) : BoundExpression(Symbol.Type);

/// <summary>A member known at build time. It is null where its target is.</summary>
internal sealed record BoundMember(BoundExpression Target, Field Field) : BoundExpression(Field.Type);

internal sealed record BoundLoopFact(Loop Loop, LoopFact Fact)
    : BoundExpression(Fact is LoopFact.Index or LoopFact.RIndex or LoopFact.Length ? PromptType.Int : PromptType.Bool);

internal sealed record BoundUnary(UnaryOperator Operator, BoundExpression Operand, PromptType Type)
    : BoundExpression(Type);

internal sealed record BoundBinary(
    BinaryOperator Operator,
    BoundExpression Left,
    BoundExpression Right,
    PromptType Type
) : BoundExpression(Type);

internal sealed record BoundConditional(
    BoundExpression Condition,
    BoundExpression Then,
    BoundExpression Else,
    PromptType Type
) : BoundExpression(Type);

internal sealed record BoundCall(FunctionSymbol Function, PromptType Type, params BoundExpression[] Arguments)
    : BoundExpression(Type);

/// <summary>A call of a function that the template defines.</summary>
internal sealed record BoundOwnCall(Symbol Function, IReadOnlyList<BoundExpression> Arguments)
    : BoundExpression(PromptType.Any);

/// <summary>A function as a value: a built-in one, or the template's own.</summary>
internal sealed record BoundFunctionValue(FunctionSymbol? Builtin, Symbol? Own) : BoundExpression(PromptType.Any);

internal sealed record BoundList(IReadOnlyList<BoundExpression> Items, PromptType Type) : BoundExpression(Type);
