using PromptGen.Values;
using Scriban.Runtime;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>Scriban's operators, for operands that its own evaluator does not know: our dates and lists.</summary>
internal static class ScribanOperators
{
    private static readonly Dictionary<string, ScriptBinaryOperator> Operators = new()
    {
        ["+"] = ScriptBinaryOperator.Add,
        ["-"] = ScriptBinaryOperator.Subtract,
        ["*"] = ScriptBinaryOperator.Multiply,
        ["/"] = ScriptBinaryOperator.Divide,
        ["//"] = ScriptBinaryOperator.DivideRound,
        ["%"] = ScriptBinaryOperator.Modulus,
        ["<"] = ScriptBinaryOperator.CompareLess,
        ["<="] = ScriptBinaryOperator.CompareLessOrEqual,
        [">"] = ScriptBinaryOperator.CompareGreater,
        [">="] = ScriptBinaryOperator.CompareGreaterOrEqual,
    };

    public static object? Apply(ScriptContext context, object? left, string symbol, object? right) =>
        (left, symbol, right) switch
        {
            (_, "==", _) => ScalarOperators.AreEqual(left, right),
            (_, "+" or "-", _) when DateArithmetic.Apply(left, right, subtracts: symbol == "-") is { } result => result,
            _ => ScriptBinaryExpression.Evaluate(
                context,
                context.CurrentSpan,
                Operators[symbol],
                Known(left, right),
                Known(right, left)
            ),
        };

    private static object? Known(object? value, object? other) =>
        value switch
        {
            DateValue date when other is not string => date.Instant,
            TimeSpan span when other is TimeSpan => span.Ticks,
            List<object?> items when other is not string => new ScriptArray(items),
            _ => value,
        };
}
