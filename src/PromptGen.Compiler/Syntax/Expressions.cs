using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

internal abstract record Expression(Span Span);

/// <summary>Null, or a string, bool, int, long, double or decimal.</summary>
internal sealed record LiteralExpression(Span Span, object? Value) : Expression(Span);

internal sealed record NameExpression(Span Span, string Name) : Expression(Span);

/// <summary><paramref name="IsSafe"/> is <c>?.</c>: the template expects that the member may be missing.</summary>
internal sealed record MemberExpression(Span Span, Expression Target, string Name, Span NameSpan, bool IsSafe = false)
    : Expression(Span);

internal sealed record IndexExpression(Span Span, Expression Target, Expression Key) : Expression(Span);

internal sealed record UnaryExpression(Span Span, UnaryOperator Operator, Expression Operand) : Expression(Span);

internal sealed record BinaryExpression(Span Span, BinaryOperator Operator, Expression Left, Expression Right)
    : Expression(Span)
{
    /// <summary>How an unsupported operator is spelled.</summary>
    public string? Written { get; private init; }

    public static BinaryExpression Of(Span span, string symbol, Expression left, Expression right) =>
        new(span, Operators.Parse(symbol), left, right) { Written = symbol };
}

internal sealed record ConditionalExpression(Span Span, Expression Condition, Expression Then, Expression Else)
    : Expression(Span);

internal sealed record Argument(string? Name, Span NameSpan, Expression Value)
{
    public static Argument Positional(Expression value) => new(null, value.Span, value);
}

internal sealed record CallExpression(Span Span, string Function, Span NameSpan, IReadOnlyList<Argument> Arguments)
    : Expression(Span)
{
    /// <summary>Set where the syntax itself decides the function, as for an operator, so that no name is looked up.</summary>
    public FunctionSymbol? Symbol { get; private init; }

    public static CallExpression Of(Span span, FunctionSymbol function, params Expression[] arguments) =>
        new(span, function.Name, span, [.. arguments.Select(Argument.Positional)]) { Symbol = function };
}

/// <summary>A function as a value: <c>@string.strip</c>.</summary>
internal sealed record FunctionExpression(Span Span, string Function) : Expression(Span);

internal sealed record ListExpression(Span Span, IReadOnlyList<Expression> Items) : Expression(Span);

internal sealed record RecordExpression(Span Span, IReadOnlyList<Argument> Members) : Expression(Span);

/// <summary>A fact about the loop <paramref name="Depth"/> levels out, by Scriban's name for it, or Handlebars' <c>key</c>.</summary>
internal sealed record LoopExpression(Span Span, string Name, int Depth = 0) : Expression(Span);

/// <summary>Handlebars' context, <paramref name="Depth"/> levels out.</summary>
internal sealed record ContextExpression(Span Span, int Depth) : Expression(Span)
{
    public const int Root = int.MaxValue;
}
