using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>What one Handlebars tag says: a path or a helper's name, then values, options and block parameters.</summary>
internal sealed record HandlebarsCall(
    Span Name,
    Expression Head,
    List<Expression> Arguments,
    List<Argument> Options,
    List<Declaration> BlockParameters
)
{
    public bool IsPlain => Arguments.Count == 0 && Options.Count == 0;

    public Expression? Option(string name) => Options.Find(option => option.Name == name)?.Value;
}

/// <summary>Reads the inside of a Handlebars tag.</summary>
internal sealed class HandlebarsExpressions(Span content, HandlebarsHelpers helpers)
{
    private const string NotInNames = "!\"#%&'()*+,./;<=>@[\\]^`{|}~";

    private readonly TagScanner _scanner = new(content);

    public HandlebarsCall ReadTag()
    {
        var call = ReadCall();
        if (_scanner.Take("as"))
        {
            _scanner.Expect("|");
            while (!_scanner.Take("|"))
            {
                var (name, span) = ReadSegment();
                call.BlockParameters.Add(new Declaration(name, span));
            }
        }

        _scanner.ExpectEnd();
        return call;
    }

    public (LiteralExpression Name, List<Argument> Arguments) ReadPartial()
    {
        if (_scanner.Next == '(')
            throw new ProblemException(
                Problems.Unsupported(
                    content,
                    "A partial whose name is computed",
                    "Name the partial; to choose between partials, use {{#ifEquals}}."
                )
            );

        var name =
            _scanner.Next is '"' or '\'' ? _scanner.ReadString()
            : _scanner.ReadWhile(c => !char.IsWhiteSpace(c)) is { Length: > 0 } word
                ? new LiteralExpression(word, word.Text)
            : throw _scanner.Expected("the name of a partial");
        var arguments = ReadArguments();
        _scanner.ExpectEnd();
        return (name, arguments);
    }

    private static bool IsNamePart(char c) => !char.IsWhiteSpace(c) && NotInNames.IndexOf(c) < 0;

    private HandlebarsCall ReadCall()
    {
        var start = _scanner.Mark;
        var head = ReadValue();

        // At the head of a tag a literal names a property: {{"first name"}}.
        head = head is LiteralExpression { Value: string name }
            ? new MemberExpression(head.Span, new ContextExpression(head.Span, 0), name, head.Span.Find(name))
            : head;
        var span = _scanner.Since(start);
        var arguments = ReadArguments();
        return new HandlebarsCall(
            span,
            head,
            [.. arguments.Where(one => one.Name is null).Select(one => one.Value)],
            arguments.FindAll(one => one.Name is not null),
            []
        );
    }

    private List<Argument> ReadArguments()
    {
        var arguments = new List<Argument>();
        while (_scanner.Next is not ('\0' or ')'))
        {
            var start = _scanner.At;
            var word = _scanner.ReadWhile(IsNamePart);
            if (word.Length > 0 && _scanner.Take("="))
            {
                arguments.Add(new Argument(word.Text, word, ReadValue()));
                continue;
            }

            var opensParameters = word.Text == "as" && _scanner.Next == '|';
            _scanner.At = start;
            if (opensParameters)
                break;
            arguments.Add(Argument.Positional(ReadValue()));
        }

        return arguments;
    }

    private Expression ReadValue()
    {
        var start = _scanner.Mark;
        if (_scanner.Next is '"' or '\'')
            return _scanner.ReadString();
        if (_scanner.Take("("))
        {
            var call = _scanner.Nested(ReadCall);
            _scanner.Expect(")");
            return helpers.Value(call, _scanner.Since(start));
        }

        var word = _scanner.ReadWhile(c => !char.IsWhiteSpace(c) && c != ')');
        if (word.Text is "true" or "false" or "null" or "undefined")
            return new LiteralExpression(
                word,
                word.Text == "true" ? true
                    : word.Text == "false" ? false
                    : null
            );
        if (word.Length > 0 && word.Text[0] != '.' && TagScanner.Number(word) is { } number)
            return number;

        _scanner.At = start;
        return ReadPath(start);
    }

    private Expression ReadPath(int start)
    {
        var isData = _scanner.Take("@");
        var depth = 0;
        for (; _scanner.Sees(".."); depth++)
        {
            _scanner.At += 2;
            if (_scanner.Here != '/')
                return new ContextExpression(_scanner.Since(start), depth + 1);
            _scanner.At++;
        }

        var path = _scanner.Take(".")
            ? new ContextExpression(_scanner.Since(start), depth)
            : ReadHead(start, isData, depth);
        for (var length = 0; _scanner.Here is '.' or '/'; length++)
        {
            _scanner.At +=
                length < Limits.Nesting ? 1 : throw new ProblemException(Problems.TooDeep(content, "The path"));
            var (name, span) = ReadSegment();
            path =
                name.Length < 9 && name.Length > 0 && name.All(c => c is >= '0' and <= '9')
                    ? new IndexExpression(_scanner.Since(start), path, TagScanner.Number(span)!)
                    : MemberOf(path, name, span, _scanner.Since(start));
        }

        return path;
    }

    private Expression ReadHead(int start, bool isData, int depth)
    {
        var (name, span) = ReadSegment();
        var whole = _scanner.Since(start);
        return (isData, name) switch
        {
            (true, "root") => new ContextExpression(whole, ContextExpression.Root),
            (true, "index" or "first" or "last" or "key") => new LoopExpression(whole, name, depth),
            (true, _) => new MemberExpression(whole, new NameExpression(whole, SpecialInput.Context), name, span),
            (_, "this") => new ContextExpression(whole, depth),
            _ when depth == 0 && helpers.BlockParameters.Contains(name) => new NameExpression(span, name),
            _ => MemberOf(new ContextExpression(whole, depth), name, span, whole),
        };
    }

    private Expression MemberOf(Expression target, string name, Span nameSpan, Span whole)
    {
        var member = new MemberExpression(whole, target, name, nameSpan);
        return target is ContextExpression context ? helpers.Member(member, context.Depth) : member;
    }

    private (string Name, Span Span) ReadSegment()
    {
        var isBracketed = _scanner.Take("[");
        var span = _scanner.ReadWhile(isBracketed ? c => c != ']' : IsNamePart);
        if (isBracketed)
            _scanner.Expect("]");
        return span.Length > 0 ? (span.Text, span) : throw _scanner.Expected("a name");
    }
}
