using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Carries Scriban's expressions over to our tree.</summary>
internal sealed class ScribanExpressions(Span body)
{
    private int _depth;

    public Span At(SourceSpan span)
    {
        var start = span.Start.Offset < 0 ? body.Length : Math.Min(body.Length, span.Start.Offset);
        return body.File.Between(
            body.Start + start,
            body.Start + Math.Max(start, Math.Min(body.Length, span.End.Offset + 1))
        );
    }

    public Declaration Declared(ScriptExpression? target, Span statement) =>
        target is ScriptVariable variable && Convert(variable, statement) is NameExpression name
            ? new Declaration(name.Name, name.Span)
            : throw new ProblemException(
                Problems.Unsupported(
                    target is null ? statement : At(target.Span),
                    "Assigning to anything but a plain variable",
                    "Inputs cannot be changed; assign to a new variable."
                )
            );

    public Argument Argument(ScriptExpression argument)
    {
        var at = At(argument.Span);
        return argument is ScriptNamedArgument { Name: { } name } named
            ? new Argument(
                name.Name,
                at.Find(name.Name),
                named.Value is null ? new LiteralExpression(at, true) : Convert(named.Value, at)
            )
            : Syntax.Argument.Positional(Convert(argument, at));
    }

    public Expression Convert(ScriptExpression? expression, Span parent)
    {
        if (expression is null)
            throw new ProblemException(Problems.Syntax(parent, $"A value is missing here. {Problems.LiteralAdvice}"));
        if (_depth == Limits.Chain)
            throw new ProblemException(
                Problems.Limit(
                    parent,
                    $"An expression is past the limit of {Limits.Chain} operators in a row. Split it with variables."
                )
            );

        _depth++;
        try
        {
            return ConvertOne(expression, At(expression.Span));
        }
        finally
        {
            _depth--;
        }
    }

    private static string? DottedName(ScriptExpression? target) =>
        target switch
        {
            ScriptVariable variable => variable.Name,
            ScriptMemberExpression { Target: ScriptVariable module, Member: { } member } =>
                $"{module.Name}.{member.Name}",
            _ => null,
        };

    private static BinaryExpression IsEmpty(Span at, string comparison, Expression value) =>
        BinaryExpression.Of(
            at,
            comparison,
            CallExpression.Of(at, CommonFunctions.Size, value),
            new LiteralExpression(at, 0)
        );

    private Expression ConvertOne(ScriptExpression expression, Span at) =>
        expression switch
        {
            ScriptLiteral literal => new LiteralExpression(
                at,
                literal.Value switch
                {
                    null or string or bool or int or long or decimal => literal.Value,
                    double number when !double.IsInfinity(number) => number,
                    char character => character.ToString(),
                    _ => throw new ProblemException(
                        Problems.Unsupported(
                            at,
                            $"The number '{at.Text}'",
                            "Write a plain whole or decimal number of at most 18 digits."
                        )
                    ),
                }
            ),
            ScriptVariable { Scope: ScriptVariableScope.Local, Name: var name }
                when name.TrimStart('$') is "" or [>= '0' and <= '9', ..] => throw new ProblemException(
                Problems.Unsupported(
                    at,
                    "Reading arguments by position",
                    "Name them, as in 'func greet(name)' or 'include \"file\" name: value'."
                )
            ),
            ScriptVariable variable => new NameExpression(at, variable.Name),
            ScriptIsEmptyExpression test => IsEmpty(at, "==", Convert(test.Target, at)),
            ScriptMemberExpression { Target: ScriptVariable { Name: "for" or "while" }, Member: { } member } =>
                new LoopExpression(At(member.Span), member.Name),
            ScriptMemberExpression { Member: { } member } access => Member(access, member, at),
            ScriptIndexerExpression index => new IndexExpression(
                at,
                Convert(index.Target, at),
                Convert(index.Index, at)
            ),
            ScriptNestedExpression nested => Convert(nested.Expression, at),
            ScriptInterpolatedExpression hole => Convert(hole.Expression, at),
            ScriptInterpolatedStringExpression text => CallExpression.Of(
                at,
                CommonFunctions.Join,
                new ListExpression(at, [.. text.Parts.Select(part => Convert(part, at))])
            ),
            ScriptUnaryExpression { Operator: ScriptUnaryOperator.FunctionAlias } alias
                when DottedName(alias.Right) is { } name => new FunctionExpression(At(alias.Right!.Span), name),
            ScriptUnaryExpression { Operator: ScriptUnaryOperator.Not } not => new UnaryExpression(
                at,
                UnaryOperator.Not,
                Convert(not.Right, at)
            ),
            ScriptUnaryExpression { Operator: ScriptUnaryOperator.Negate } minus => new UnaryExpression(
                at,
                UnaryOperator.Negate,
                Convert(minus.Right, at)
            ),
            ScriptUnaryExpression { Operator: ScriptUnaryOperator.Plus } plus => Convert(plus.Right, at),
            ScriptBinaryExpression
            {
                Operator: ScriptBinaryOperator.CompareEqual or ScriptBinaryOperator.CompareNotEqual,
                Right: ScriptVariable { Name: "empty" }
            } test => IsEmpty(at, test.Operator.ToText(), Convert(test.Left, at)),
            ScriptBinaryExpression binary => BinaryExpression.Of(
                at,
                binary.Operator.ToText(),
                Convert(binary.Left, at),
                Convert(binary.Right, at)
            ),
            ScriptConditionalExpression choice => new ConditionalExpression(
                at,
                Convert(choice.Condition, at),
                Convert(choice.ThenValue, at),
                Convert(choice.ElseValue, at)
            ),
            ScriptArrayInitializerExpression list => new ListExpression(
                at,
                [.. list.Values.Select(item => Convert(item, at))]
            ),
            ScriptObjectInitializerExpression record => new RecordExpression(
                at,
                [
                    .. record.Members.Select(member => new Argument(
                        (member.Name as ScriptVariable)?.Name
                            ?? (member.Name as ScriptLiteral)?.Value?.ToString()
                            ?? "",
                        At(member.Span),
                        Convert(member.Value, at)
                    )),
                ]
            ),
            ScriptFunctionCall call => Call(call, at, null),
            ScriptPipeCall pipe => Pipe(Convert(pipe.From, at), pipe.To, at),
            ScriptNamedArgument => throw new ProblemException(
                Problems.Syntax(at, $"A 'name: value' stands where a value should. {Problems.LiteralAdvice}")
            ),
            _ => throw new ProblemException(
                Problems.Unsupported(
                    at,
                    $"The Scriban expression '{at.Text}'",
                    $"It cannot be checked at build time. {Problems.LiteralAdvice}"
                )
            ),
        };

    private MemberExpression Member(ScriptMemberExpression access, ScriptVariable member, Span at)
    {
        var target = Convert(access.Target, at);
        return new MemberExpression(
            target.Span.To(at),
            target,
            member.Name,
            At(member.Span),
            access.DotToken.TokenType == TokenType.QuestionDot
        );
    }

    private Expression Pipe(Expression input, ScriptExpression? target, Span at)
    {
        var stages = 0;
        for (; target is ScriptPipeCall next; target = next.To)
            input =
                ++stages > Limits.Chain / 4
                    ? throw new ProblemException(Problems.TooDeep(at, "The pipe"))
                    : Stage(next.From, at, input);

        return Stage(target, at, input);
    }

    /// <summary>A pipe binds less tightly than any operator, and its value goes to the function that is worked out first.</summary>
    private Expression Stage(ScriptExpression? stage, Span at, Expression input, int depth = 0) =>
        stage switch
        {
            _ when depth > Limits.Nesting => throw new ProblemException(Problems.TooDeep(at, "The pipe")),
            ScriptConditionalExpression choice => new ConditionalExpression(
                input.Span.To(at),
                Stage(choice.Condition, at, input, depth + 1),
                Convert(choice.ThenValue, at),
                Convert(choice.ElseValue, at)
            ),
            ScriptBinaryExpression binary => BinaryExpression.Of(
                input.Span.To(at),
                binary.Operator.ToText(),
                Stage(binary.Left, at, input, depth + 1),
                Convert(binary.Right, at)
            ),
            _ => Call(stage, at, input),
        };

    private CallExpression Call(ScriptExpression? expression, Span at, Expression? piped)
    {
        var call = expression as ScriptFunctionCall;
        var target = call?.Target ?? expression;
        var nameSpan =
            target is null ? at
            : target is ScriptMemberExpression { Target: { } module } ? At(module.Span).To(At(target.Span))
            : At(target.Span);
        var name = DottedName(target)
            ?? throw new ProblemException(
                Problems.Syntax(nameSpan, $"'{nameSpan.Text}' stands where a function should. {Problems.LiteralAdvice}")
            );
        var arguments = call?.Arguments.Select(Argument) ?? [];
        var all = (piped is null ? arguments : arguments.Prepend(Syntax.Argument.Positional(piped))).ToList();
        return all.Count == 0 && name == "include"
            ? throw new ProblemException(
                Problems.Syntax(nameSpan, "An include needs the name of a file, as in {{ include \"shared/tone\" }}.")
            )
            : new CallExpression(piped?.Span.To(at) ?? at, name, nameSpan, all);
    }
}
