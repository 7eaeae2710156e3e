using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>A variable. Two with one name are still two, so inlined includes cannot capture each other's.</summary>
internal sealed class Symbol(string name, PromptType type)
{
    public string Name { get; } = name;

    public PromptType Type { get; set; } = type;
}

/// <summary>One loop, and which facts about it (index, first, ...) the template asks for.</summary>
internal sealed class Loop
{
    public SortedSet<string> Facts { get; } = new(StringComparer.Ordinal);

    public bool IsWhile { get; init; }

    /// <summary>Handlebars' <c>@key</c>, where it is not the index.</summary>
    public BoundExpression? Key { get; set; }
}

/// <summary>A checked statement. Nothing in it depends on the syntax that it was written in.</summary>
internal abstract record BoundStatement(Span Span);

internal sealed record BoundText(Span Span, string Text) : BoundStatement(Span);

internal sealed record BoundPrint(Span Span, BoundExpression Value) : BoundStatement(Span);

internal enum MarkKind
{
    Role,
    Messages,
    Media,
    MediaUrl,
    Section,

    /// <summary>Names the file that the following text comes from, for the preview.</summary>
    Origin,
}

/// <summary>Gives the output structure, and prints nothing.</summary>
internal sealed record BoundMark(Span Span, MarkKind Kind, params BoundExpression[] Arguments) : BoundStatement(Span);

internal sealed record BoundBranch(BoundExpression Condition, IReadOnlyList<BoundStatement> Body);

internal sealed record BoundIf(Span Span, IReadOnlyList<BoundBranch> Branches, IReadOnlyList<BoundStatement> Else)
    : BoundStatement(Span);

internal sealed record BoundFor(
    Span Span,
    Loop Loop,
    Symbol Item,
    BoundExpression Source,
    IReadOnlyList<BoundStatement> Body,
    IReadOnlyList<BoundStatement> Else
) : BoundStatement(Span)
{
    public IReadOnlyList<(string Name, BoundExpression Value)> Options { get; init; } = [];
}

internal sealed record BoundWhile(Span Span, Loop Loop, BoundExpression Condition, IReadOnlyList<BoundStatement> Body)
    : BoundStatement(Span);

/// <summary><paramref name="IsOnly"/> marks a variable's one assignment, such as an include's argument.</summary>
internal sealed record BoundAssign(Span Span, Symbol Target, BoundExpression Value, bool IsOnly = false)
    : BoundStatement(Span);

internal sealed record BoundCapture(Span Span, Symbol Target, IReadOnlyList<BoundStatement> Body)
    : BoundStatement(Span);

internal sealed record BoundFunction(
    Span Span,
    Symbol Name,
    IReadOnlyList<Symbol> Parameters,
    IReadOnlyList<BoundStatement> Body
) : BoundStatement(Span);

internal sealed record BoundJump(Span Span, string Keyword, BoundExpression? Value) : BoundStatement(Span);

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
            double => PromptType.Double,
            decimal => new ScalarType(Scalar.Decimal),
            _ => new NullType(),
        }
    );

internal sealed record BoundVariable(Symbol Symbol) : BoundExpression(Symbol.Type);

/// <summary>A member known at build time. It is null where its target is.</summary>
internal sealed record BoundMember(BoundExpression Target, Field Field) : BoundExpression(Field.Type);

internal sealed record BoundLoopFact(Loop Loop, string Name)
    : BoundExpression(Name is "index" or "rindex" or "length" ? PromptType.Int : PromptType.Bool);

internal sealed record BoundUnary(string Operator, BoundExpression Operand, PromptType Type) : BoundExpression(Type);

internal sealed record BoundBinary(string Operator, BoundExpression Left, BoundExpression Right, PromptType Type)
    : BoundExpression(Type);

internal sealed record BoundConditional(
    BoundExpression Condition,
    BoundExpression Then,
    BoundExpression Else,
    PromptType Type
) : BoundExpression(Type);

/// <summary>A call by the runtime's name for the function: <c>_json</c>, <c>string.replace</c>.</summary>
internal sealed record BoundCall(string Function, PromptType Type, params BoundExpression[] Arguments)
    : BoundExpression(Type);

/// <summary>A call of a function that the template defines.</summary>
internal sealed record BoundOwnCall(Symbol Function, IReadOnlyList<BoundExpression> Arguments)
    : BoundExpression(PromptType.Any);

/// <summary>A function as a value: a built-in one by name, or the template's own.</summary>
internal sealed record BoundFunctionValue(string? Builtin, Symbol? Own) : BoundExpression(PromptType.Any);

internal sealed record BoundList(IReadOnlyList<BoundExpression> Items, PromptType Type) : BoundExpression(Type);
