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

/// <summary><c>!</c> or <c>-</c>.</summary>
internal sealed record UnaryExpression(Span Span, string Operator, Expression Operand) : Expression(Span);

/// <summary>An operator as Scriban spells it, or Jinja's <c>and</c> or <c>or</c>, which give an operand and not a bool.</summary>
internal sealed record BinaryExpression(Span Span, string Operator, Expression Left, Expression Right)
    : Expression(Span);

internal sealed record ConditionalExpression(Span Span, Expression Condition, Expression Then, Expression Else)
    : Expression(Span);

internal sealed record Argument(string? Name, Span NameSpan, Expression Value)
{
    public static Argument Positional(Expression value) => new(null, value.Span, value);
}

internal sealed record CallExpression(Span Span, string Function, Span NameSpan, IReadOnlyList<Argument> Arguments)
    : Expression(Span)
{
    public static CallExpression Of(Span span, string function, params Expression[] arguments) =>
        new(span, function, span, [.. arguments.Select(Argument.Positional)]);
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
