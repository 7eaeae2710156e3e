using System.Text.RegularExpressions;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja's operators, tests, calls and loop facts, as nodes of the tree that all syntaxes share.</summary>
internal static class JinjaMeanings
{
    private static readonly string[] LoopFacts =
    [
        "index",
        "index0",
        "revindex",
        "revindex0",
        "first",
        "last",
        "length",
    ];

    private static readonly string[] TestsOfTwo =
    [
        "in",
        "eq",
        "ne",
        "equalto",
        "sameas",
        "divisibleby",
        "lt",
        "lessthan",
        "le",
        "gt",
        "greaterthan",
        "ge",
    ];

    private static readonly Regex FormatField = new(
        @"%(?:%|(?:\([^)]*\))?[-+ 0]*[0-9]{0,4}(?:\.[0-9]{0,3})?(?:[srdixXeEfFgG]|(?<unknown>.?)))"
    );

    public static bool TakesArgument(string test) => TestsOfTwo.Contains(test);

    public static Expression Operator(Span span, string symbol, Expression left, Expression right) =>
        symbol switch
        {
            "~" => CallExpression.Of(
                span,
                JinjaFunctions.Add,
                CallExpression.Of(span, JinjaFunctions.AsText, left),
                CallExpression.Of(span, JinjaFunctions.AsText, right)
            ),
            "+" => CallExpression.Of(span, JinjaFunctions.Add, left, right),
            "/" => CallExpression.Of(span, JinjaFunctions.Divide, left, right),
            "//" => CallExpression.Of(span, JinjaFunctions.DivideWhole, left, right),
            "%" when left is LiteralExpression { Value: string } => CallExpression.Of(
                span,
                JinjaFunctions.Format,
                [CheckedFormat(left), .. ItemsOfTuple(right) ?? [right]]
            ),
            "%" => CallExpression.Of(span, JinjaFunctions.Remainder, left, right),
            "**" => throw new ProblemException(
                Problems.Unsupported(span, "The power operator", Problems.PassItInstead)
            ),
            _ => BinaryExpression.Of(span, symbol, left, right),
        };

    public static Expression Tuple(Span span, IReadOnlyList<Expression> items) =>
        CallExpression.Of(span, JinjaFunctions.Tuple, new ListExpression(span, items));

    /// <summary>A filter or a function. A filter's value is its first argument.</summary>
    public static Expression Filter(Span span, Span name, List<Argument> arguments)
    {
        if (name.Text == "format" && arguments.Count > 0)
            CheckedFormat(arguments[0].Value);

        if (name.Text != "map" || arguments is not [var list, { Name: null, Value: var filter }, ..])
            return new CallExpression(span, name.Text, name, arguments);

        var rest = arguments.Skip(2).ToList();
        if (
            filter is not LiteralExpression { Value: string applied }
            || rest.Exists(argument => argument.Name is not null)
        )
            throw new ProblemException(
                Problems.Unsupported(
                    filter.Span,
                    "A 'map' whose filter is computed or has named arguments",
                    "Name the filter in quotes, and give its arguments in order."
                )
            );

        var parameters = JinjaFunctions.Catalog.Find(applied)?.Parameters;
        if (
            parameters is not null
            && (
                parameters.Count(one => !one.IsOptional) > rest.Count + 1
                || (parameters.Count <= rest.Count && !parameters[parameters.Count - 1].TakesRest)
            )
        )
            throw new ProblemException(
                Problems.WrongType(
                    filter.Span,
                    $"'{applied}' takes: {string.Join(", ", parameters.Select(one => one.Name))}."
                )
            );

        return CallExpression.Of(
            span,
            JinjaFunctions.Apply,
            [
                list.Value,
                new FunctionExpression(filter.Span.Find(applied), applied),
                .. rest.Select(argument => argument.Value),
            ]
        );
    }

    /// <summary>A Python method. Most mean what the filter of the same name means.</summary>
    public static Expression Method(Span span, Expression target, Span name, List<Argument> arguments) =>
        (name.Text, arguments.Count) switch
        {
            ("join", 1) => new CallExpression(span, name.Text, name, [arguments[0], Argument.Positional(target)]),
            ("title", 0) => CallExpression.Of(span, JinjaFunctions.TitleMethod, target),
            ("format", _) => throw new ProblemException(
                Problems.Unsupported(
                    name,
                    "The method 'format'",
                    "Use the filter, as in '%s of %d'|format(name, count)."
                )
            ),
            ("sort" or "reverse", _) => throw new ProblemException(
                Problems.Unsupported(
                    name,
                    $"The method '{name.Text}', which changes a list,",
                    $"Use the filter, as in items|{name.Text}."
                )
            ),
            ("count", _) => throw new ProblemException(
                Problems.Unsupported(name, "The method 'count'", Problems.PassItInstead)
            ),
            _ => Filter(span, name, [Argument.Positional(target), .. arguments]),
        };

    /// <summary><c>loop</c> as a value, which an inner loop can then read.</summary>
    public static Expression Loop(Span span) =>
        new RecordExpression(span, [.. LoopFacts.Select(name => new Argument(name, span, LoopFact(span, name)))]);

    public static Expression Cycle(Span span, IReadOnlyList<Expression> values) =>
        new IndexExpression(
            span,
            new ListExpression(span, values),
            new BinaryExpression(
                span,
                BinaryOperator.Remainder,
                new LoopExpression(span, "index"),
                new LiteralExpression(span, values.Count)
            )
        );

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

    public static Expression LoopFact(Span at, string name) =>
        name switch
        {
            "index" or "revindex" => new BinaryExpression(
                at,
                BinaryOperator.Add,
                new LoopExpression(at, name == "index" ? "index" : "rindex"),
                new LiteralExpression(at, 1)
            ),
            "index0" => new LoopExpression(at, "index"),
            "revindex0" => new LoopExpression(at, "rindex"),
            "first" or "last" or "length" => new LoopExpression(at, name),
            "cycle" or "previtem" or "nextitem" or "changed" or "depth" or "depth0" => throw new ProblemException(
                Problems.Unsupported(at, $"'loop.{name}'", "Use loop.index0.")
            ),
            _ => throw new ProblemException(Problems.UnknownMember(at, "'loop'", name, LoopFacts)),
        };

    private static IReadOnlyList<Expression>? ItemsOfTuple(Expression value) =>
        value is CallExpression { Arguments: [{ Value: ListExpression list }] } call
        && call.Symbol == JinjaFunctions.Tuple
            ? list.Items
            : null;

    private static Expression CheckedFormat(Expression pattern)
    {
        var fields = FormatField.Matches((pattern as LiteralExpression)?.Value as string ?? "").Cast<Match>();
        return fields.FirstOrDefault(field => field.Groups["unknown"].Success) is { } unknown
            ? throw new ProblemException(
                Problems.Unsupported(
                    pattern.Span,
                    $"The format '{unknown.Value}'",
                    "Use %s, %r, %d, %x, %e, %f or %g, and %% for a percent sign."
                )
            )
            : pattern;
    }
}
