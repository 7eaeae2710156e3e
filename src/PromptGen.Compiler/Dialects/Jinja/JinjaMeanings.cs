using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja's tests and loop facts, as nodes of the tree that all syntaxes share.</summary>
internal static class JinjaMeanings
{
    public static Expression Test(Span span, Expression value, string test, Expression? argument, bool isNegated)
    {
        if (test is "defined" or "undefined" or "none" or "None" or "null")
            return new BinaryExpression(
                span,
                (test == "defined") == isNegated ? BinaryOperator.Equal : BinaryOperator.NotEqual,
                value,
                new LiteralExpression(span, null)
            );

        var call = CallExpression.Of(
            span,
            test == "in" ? JinjaFunctions.IsIn : JinjaFunctions.Test,
            value,
            new LiteralExpression(span.Find(test), test),
            argument ?? new LiteralExpression(span, null)
        );
        return isNegated ? new UnaryExpression(span, UnaryOperator.Not, call) : call;
    }

    public static Expression LoopFact(Span name) =>
        name.Text switch
        {
            "index" or "revindex" => new BinaryExpression(
                name,
                BinaryOperator.Add,
                new LoopExpression(name, name.Text == "index" ? "index" : "rindex"),
                new LiteralExpression(name, 1)
            ),
            "index0" => new LoopExpression(name, "index"),
            "revindex0" => new LoopExpression(name, "rindex"),
            "first" or "last" or "length" => new LoopExpression(name, name.Text),
            "cycle" or "previtem" or "nextitem" or "changed" or "depth" or "depth0" => throw new ProblemException(
                Problems.Unsupported(name, $"'loop.{name.Text}'", "Use loop.index0.")
            ),
            _ => throw new ProblemException(
                Problems.UnknownMember(
                    name,
                    "'loop'",
                    name.Text,
                    ["index", "index0", "revindex", "revindex0", "first", "last", "length"]
                )
            ),
        };
}
