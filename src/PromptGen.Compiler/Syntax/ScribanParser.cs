using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using Scriban.Parsing;
using Scriban.Syntax;

namespace PromptGen.Compiler.Syntax;

/// <summary>Parses with Scriban's own parser, and carries its statements over to our tree.</summary>
internal sealed class ScribanParser(Span body)
{
    public const string LiteralAdvice =
        "If this is meant as literal text, put it between {%{ and }%}, or set 'syntax: braces' or 'syntax: plain' in the front matter.";

    private static readonly Regex Lookalike = new($@"(?<!\{{)\{{(?<name>{BracesParser.Identifier})\}}");

    private readonly ScribanExpressions _expressions = new(body);
    private int _depth;
    private int _cases;

    public static IReadOnlyList<Node> Parse(Span body)
    {
        var text = body.Text;
        var tags = new ScribanTags(body, text);
        var parser = new Parser(new Lexer(text));
        ScriptPage? page;
        try
        {
            page = parser.Run();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // Scriban's parser throws on a few malformed literals instead of reporting them.
            throw new ProblemException(
                Problems.Syntax(
                    body with
                    {
                        Length = 0,
                    },
                    $"The template cannot be parsed: {fault.Message} {LiteralAdvice}"
                )
            );
        }

        if (parser.Messages.FirstOrDefault(message => message.Type == ParserMessageType.Error) is { } error)
            throw new ProblemException(Explain(error, body, tags));

        tags.RefuseUnclosed();
        return tags.RemoveControlLines(new ScribanParser(body).Block(page!.Body)).RewriteText(MarkLookalikes);
    }

    private static Problem Explain(LogMessage error, Span body, ScribanTags tags)
    {
        var at = new ScribanExpressions(body).At(error.Span);
        if (error.Message.Contains("depth limit"))
            return Problems.TooDeep(at, "The template");
        if (error.Message.Contains("<end> statement was not found") && tags.UnendedBlock() is { } opener)
            return Problems.Syntax(
                opener,
                $"This '{opener.Text}' is never closed. Add {{{{ end }}}} where it should stop."
            );

        var tag = tags.Enclosing(at.Start);
        var advice =
            tag?.Text.TrimStart('{', '~', ' ') is { Length: > 1 } inside
            && inside[0] is '#' or '/' or '>' or '^'
            && char.IsLetter(inside[1])
                ? "For Handlebars, set 'syntax: handlebars' in the front matter."
                : LiteralAdvice;
        return Problems.Syntax(at, $"{error.Message.TrimEnd('.')}. {advice}");
    }

    private static IEnumerable<Node> MarkLookalikes(Span text) =>
        Lookalike
            .Matches(text.Text)
            .Cast<Match>()
            .Select(match =>
                (Node)
                    new LookalikeNode(
                        new Span(text.File, text.Start + match.Index, match.Length),
                        match.Groups["name"].Value
                    )
            )
            .Prepend(new TextNode(text));

    private List<Node> Block(ScriptStatement? statement)
    {
        if (statement is null)
            return [];
        if (_depth++ > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(_expressions.At(statement.Span), "The template"));

        var nodes = (
            statement is ScriptBlockStatement block ? block.Statements.SelectMany(Statement) : Statement(statement)
        ).ToList();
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
                new CaptureNode(at, _expressions.VariableName(capture.Target, at), Block(capture.Body)),
            ],
            ScriptBreakStatement => [new JumpNode(at, "break")],
            ScriptContinueStatement => [new JumpNode(at, "continue")],
            ScriptReturnStatement result =>
            [
                new JumpNode(at, "ret", result.Expression is null ? null : _expressions.Convert(result.Expression, at)),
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

    private Node ExpressionStatement(ScriptExpression expression, Span at)
    {
        switch (expression)
        {
            case ScriptAssignExpression assign:
                var name = _expressions.VariableName(assign.Target, at);
                var value = _expressions.Convert(assign.Value, at);
                var compound = assign.EqualToken.Value.TrimEnd('=');
                return new AssignNode(
                    at,
                    name,
                    compound.Length == 0
                        ? value
                        : new BinaryExpression(at, compound, _expressions.Convert(assign.Target, at), value)
                );
            case ScriptIncrementDecrementExpression step:
                var sign = step.Operator == ScriptUnaryOperator.Increment ? "+" : "-";
                return new AssignNode(
                    at,
                    _expressions.VariableName(step.Right, at),
                    new BinaryExpression(at, sign, _expressions.Convert(step.Right, at), new LiteralExpression(at, 1))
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
            var name = $"case {++_cases}";
            yield return new AssignNode(at, name, subject);
            subject = new NameExpression(subject.Span, name);
        }

        var branches = new List<Branch>();
        var next = choice.Body?.Statements.OfType<ScriptConditionStatement>().FirstOrDefault();
        for (; next is ScriptWhenStatement when; next = when.Next)
        {
            var tests = when
                .Values.Select(value => _expressions.Convert(value, at))
                .Select(value => (Expression)new BinaryExpression(value.Span, "==", subject, value))
                .ToList();
            if (tests.Count is 0 or > Limits.Chain)
                throw new ProblemException(
                    Problems.Syntax(_expressions.At(when.Span), $"A 'when' needs from 1 to {Limits.Chain} values.")
                );
            branches.Add(
                new Branch(
                    tests.Aggregate((left, right) => new BinaryExpression(left.Span.To(right.Span), "||", left, right)),
                    Block(when.Body)
                )
            );
        }

        yield return new IfNode(at, branches, Block((next as ScriptElseStatement)?.Body));
    }

    private ForNode For(ScriptForStatement loop, Span at) =>
        new(
            at,
            LoopStyle.Scriban,
            [_expressions.VariableName(loop.Variable, at)],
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
            ? [new JumpNode(at, "ret", _expressions.Convert(shorthand.Expression, at))]
            : Block(function.Body);
        return new FunctionNode(
            at,
            _expressions.VariableName(function.NameOrDoToken as ScriptExpression, at),
            [.. function.Parameters?.Select(parameter => _expressions.VariableName(parameter.Name, at)) ?? []],
            statements
        );
    }
}
