using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>Parses with Scriban's own parser, and carries its statements over to our tree.</summary>
internal sealed class ScribanParser(Span body, ParseLog log)
{
    private static readonly Regex Lookalike = new($@"(?<!\{{)\{{(?<name>{TagScanner.Identifier})\}}");

    private readonly ScribanExpressions _expressions = new(body);
    private int _depth;
    private int _cases;

    public static IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var (page, tags) = ScribanText.Parse(source);
        var nodes = new ScribanParser(source.Body, source.Log).Block(page?.Body);
        return tags.RemoveControlLines(nodes).RewriteText(MarkLookalikes);
    }

    private static IEnumerable<Node> MarkLookalikes(Span text) =>
        Lookalike
            .Matches(text.Text)
            .Cast<Match>()
            .Select(match =>
                MarkLookalike(new Span(text.File, text.Start + match.Index, match.Length), match.Groups["name"].Value)
            )
            .Prepend(new TextNode(text));

    private static Node MarkLookalike(Span span, string name) =>
        new LookalikeNode(span, name, () =>
            Problems.OtherSyntax(span, "Scriban", $"{{{{ {name} }}}}", $"{{{{ \"{{{name}}}\" }}}}")
        );

    private List<Node> Block(ScriptStatement? statement)
    {
        if (statement is null)
            return [];
        if (_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(_expressions.At(statement.Span), "The template"));

        _depth++;
        IEnumerable<ScriptStatement> statements = statement is ScriptBlockStatement block
            ? block.Statements
            : [statement];
        var nodes = statements.SelectMany(one => log.Recover<List<Node>>(() => [.. Statement(one)], [])).ToList();
        _depth--;
        return nodes;
    }

    private IEnumerable<Node> Statement(ScriptStatement statement)
    {
        var at = _expressions.At(statement.Span);
        return statement switch
        {
            ScriptRawStatement raw => raw.Text.Length > 0
                ? [new TextNode(new Span(body.File, body.Start + raw.Text.Index, raw.Text.Length), raw.IsEscape)]
                : [],
            ScriptEscapeStatement
            or ScriptNopStatement
            or ScriptEndStatement
            or ScriptExpressionStatement { Expression: null } => [],
            ScriptBlockStatement block => Block(block),
            ScriptExpressionStatement { Expression: ScriptIncrementDecrementExpression step } => Step(step, at),
            ScriptExpressionStatement expression => [ExpressionStatement(expression.Expression!, at)],
            ScriptIfStatement choice => [If(choice, at)],
            ScriptCaseStatement choice => Case(choice, at),
            ScriptTableRowStatement => throw Unsupported(at, "tablerow", "Use a for loop."),
            ScriptForStatement loop => [For(loop, at)],
            ScriptWhileStatement loop =>
            [
                new WhileNode(at, _expressions.Convert(loop.Condition, at), Block(loop.Body)),
            ],
            ScriptCaptureStatement capture =>
            [
                new CaptureNode(at, _expressions.Declared(capture.Target, at), Block(capture.Body)),
            ],
            ScriptBreakStatement => [new JumpNode(at, Jump.Break)],
            ScriptContinueStatement => [new JumpNode(at, Jump.Continue)],
            ScriptReturnStatement result =>
            [
                new JumpNode(
                    at,
                    Jump.Return,
                    result.Expression is null ? null : _expressions.Convert(result.Expression, at)
                ),
            ],
            ScriptFunction function => [Function(function, at)],
            _ => throw Unsupported(
                at,
                at.Text.Split(' ', '\n', '}')[0],
                "It would hide from the build which variables the template uses; name each value in full."
            ),
        };
    }

    private static ProblemException Unsupported(Span at, string keyword, string advice) =>
        new(Problems.Unsupported(at.Find(keyword), $"Scriban's '{keyword}'", advice));

    /// <summary><c>n++</c> prints the variable before it changes, and <c>++n</c> after.</summary>
    private Node[] Step(ScriptIncrementDecrementExpression step, Span at)
    {
        var sign = step.Operator == ScriptUnaryOperator.Increment ? BinaryOperator.Add : BinaryOperator.Subtract;
        var variable = _expressions.Convert(step.Right, at);
        var next = new BinaryExpression(at, sign, variable, new LiteralExpression(at, 1));
        return
        [
            new PrintNode(at, step.Post ? variable : next),
            new AssignNode(at, _expressions.Declared(step.Right, at), next),
        ];
    }

    private Node ExpressionStatement(ScriptExpression expression, Span at)
    {
        if (expression is ScriptAssignExpression assign)
        {
            var name = _expressions.Declared(assign.Target, at);
            var value = _expressions.Convert(assign.Value, at);
            var compound = assign.EqualToken.Value.TrimEnd('=');
            return new AssignNode(
                at,
                name,
                compound.Length == 0
                    ? value
                    : BinaryExpression.Of(at, compound, _expressions.Convert(assign.Target, at), value)
            );
        }

        var printed = _expressions.Convert(expression, at);
        if (printed is not CallExpression { Function: "include" } call)
            return new PrintNode(at, printed);
        if (call.Arguments[0] is not { Name: null, Value: LiteralExpression { Value: string path } literal })
            throw new ProblemException(
                Problems.Unsupported(
                    call.Arguments[0].Value.Span,
                    "An include whose name is computed",
                    "Name the file in quotes; to choose between files, use 'case' or a [param] folder."
                )
            );
        if (call.Arguments.Skip(1).FirstOrDefault(argument => argument.Name is null) is { } unnamed)
            throw new ProblemException(
                Problems.WrongType(
                    unnamed.Value.Span,
                    "An include's arguments need names, as in {{ include \"tone\" style: \"friendly\" }}."
                )
            );

        return new IncludeNode(at, path, literal.Span.Find(path), [.. call.Arguments.Skip(1)])
        {
            ArgumentsEnd = literal.Span.End,
        };
    }

    private IfNode If(ScriptIfStatement first, Span at)
    {
        var branches = new List<Branch>();
        ScriptConditionStatement? next = first;
        for (; next is ScriptIfStatement branch; next = branch.Else)
            branches.Add(new Branch(_expressions.Convert(branch.Condition, at), Block(branch.Then)));
        return new IfNode(at, branches, Block((next as ScriptElseStatement)?.Body));
    }

    private IEnumerable<Node> Case(ScriptCaseStatement choice, Span at)
    {
        var subject = _expressions.Convert(choice.Value, at);
        if (subject is not (NameExpression or MemberExpression or LoopExpression))
        {
            // The space keeps the name clear of the template's own.
            _cases++;
            var name = $"case {_cases}";
            yield return new AssignNode(at, new Declaration(name, at with { Length = 0 }), subject);
            subject = new NameExpression(subject.Span, name);
        }

        var branches = new List<Branch>();
        var next = choice.Body?.Statements.OfType<ScriptConditionStatement>().FirstOrDefault();
        for (; next is ScriptWhenStatement when; next = when.Next)
        {
            var tests = when
                .Values.Select(value => _expressions.Convert(value, at))
                .Select(value => (Expression)new BinaryExpression(value.Span, BinaryOperator.Equal, subject, value))
                .ToList();
            if (tests.Count is 0 or > Limits.Chain)
                throw new ProblemException(
                    Problems.Syntax(_expressions.At(when.Span), $"A 'when' needs from 1 to {Limits.Chain} values.")
                );
            branches.Add(
                new Branch(
                    tests.Aggregate(
                        (left, right) => new BinaryExpression(left.Span.To(right.Span), BinaryOperator.Or, left, right)
                    ),
                    Block(when.Body)
                )
            );
        }

        yield return new IfNode(at, branches, Block((next as ScriptElseStatement)?.Body));
    }

    private ForNode For(ScriptForStatement loop, Span at) =>
        new(
            at,
            LoopStyle.Named,
            [_expressions.Declared(loop.Variable, at)],
            _expressions.Convert(loop.Iterator, at),
            Block(loop.Body),
            Block(loop.Else?.Body)
        )
        {
            Options = [.. loop.NamedArguments?.Select(_expressions.Argument) ?? []],
        };

    private FunctionNode Function(ScriptFunction function, Span at)
    {
        if (function.Parameters?.Any(parameter => parameter.EqualOrTripleDotToken is not null) == true)
            throw new ProblemException(
                Problems.Unsupported(at, "An optional or variadic parameter", "Pass every argument.")
            );

        List<Node> statements = function.Body is ScriptExpressionStatement shorthand
            ? [new JumpNode(at, Jump.Return, _expressions.Convert(shorthand.Expression, at))]
            : Block(function.Body);
        return new FunctionNode(
            at,
            _expressions.Declared(function.NameOrDoToken as ScriptExpression, at),
            [.. function.Parameters?.Select(parameter => _expressions.Declared(parameter.Name, at)) ?? []],
            statements
        );
    }
}
