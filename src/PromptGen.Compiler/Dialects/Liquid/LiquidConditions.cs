using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Liquid's comparisons, and the <c>and</c> and <c>or</c> between them.</summary>
internal sealed class LiquidConditions(LiquidExpressions values)
{
    private static readonly string[] Comparisons = ["==", "!=", "<>", "<=", ">=", "<", ">"];
    private static readonly FunctionSymbol[] Words =
    [
        LiquidOperators.Contains,
        LiquidOperators.StartsWith,
        LiquidOperators.EndsWith,
    ];

    private readonly TagScanner _scanner = values.Scanner;

    public static bool SeesOperator(TagScanner scanner) =>
        Comparisons.Concat(Words.Select(word => word.Name)).Concat(["and", "or"]).Any(scanner.Sees);

    public static Expression Not(Expression condition) =>
        new UnaryExpression(condition.Span, UnaryOperator.Not, condition);

    public static Expression Equal(Span at, Expression left, Expression right) =>
        (TestOf(left), TestOf(right)) switch
        {
            (null, null) => BinaryExpression.Of(at, "==", left, right),
            (null, { } test) => CallExpression.Of(at, test, left),
            ({ } test, null) => CallExpression.Of(at, test, right),
            _ => new LiteralExpression(at, false),
        };

    /// <summary>The test that <c>empty</c> or <c>blank</c> stands for in a comparison. Anywhere else they are empty text.</summary>
    public static FunctionSymbol? TestOf(Expression operand) =>
        (operand is LiteralExpression ? operand.Span.Text : "") switch
        {
            "empty" => LiquidOperators.IsEmpty,
            "blank" => LiquidOperators.IsBlank,
            _ => null,
        };

    /// <summary>Neither of <c>and</c> and <c>or</c> binds tighter: each takes all that follows it.</summary>
    public Expression Read(int steps = 1)
    {
        var left = ReadComparison();
        var symbol =
            _scanner.Take("and") ? "&&"
            : _scanner.Take("or") ? "||"
            : null;
        if (symbol is null)
            return left;

        LiquidExpressions.CheckChain(steps, left.Span);
        var right = Read(steps + 1);
        return BinaryExpression.Of(left.Span.To(right.Span), symbol, left, right);
    }

    private Expression ReadComparison()
    {
        var left = values.Read();
        var word = Array.Find(Words, one => _scanner.Sees(one.Name));
        if ((word?.Name ?? Array.Find(Comparisons, _scanner.Sees)) is not { } symbol)
            return left;

        _scanner.Expect(symbol);
        var right = values.Read();
        var at = left.Span.To(right.Span);
        var hasKeyword = (TestOf(left) ?? TestOf(right)) is not null;
        return symbol switch
        {
            "==" => Equal(at, left, right),
            "!=" or "<>" => hasKeyword ? Not(Equal(at, left, right)) : BinaryExpression.Of(at, "!=", left, right),
            _ when hasKeyword => throw LiquidExpressions.Unsupported(
                at,
                $"'{symbol}' beside 'empty' or 'blank'",
                "Compare them with == or !=."
            ),
            _ => word is null ? BinaryExpression.Of(at, symbol, left, right) : CallExpression.Of(at, word, left, right),
        };
    }
}
