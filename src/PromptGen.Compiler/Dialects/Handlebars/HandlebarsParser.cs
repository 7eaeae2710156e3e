using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Handlebars, with Dotprompt's helpers.</summary>
internal sealed class HandlebarsParser
{
    private static readonly string[] Helpers =
    [
        "if",
        "unless",
        "each",
        "with",
        "lookup",
        "json",
        "role",
        "history",
        "media",
        "section",
        "ifEquals",
        "unlessEquals",
    ];

    private readonly List<Tag> _tags;
    private readonly List<string> _blockParameters = [];
    private readonly ParseLog _log;
    private int _next;
    private int _depth;

    private HandlebarsParser(TemplateSource source)
    {
        _tags = HandlebarsLexer.Read(source.Body);
        _log = source.Log;
    }

    public static IReadOnlyList<Node> Parse(TemplateSource source)
    {
        var parser = new HandlebarsParser(source);
        var nodes = parser.ReadBlock(out var stop);
        while (stop.Kind != Tag.End)
        {
            source.Log.Mismatch(
                Problems.Syntax(
                    stop.Span,
                    $"'{stop.Span.Text}' has no block to belong to. Remove it, or open the block above."
                )
            );
            parser.ReadBlock(out stop);
        }

        return nodes;
    }

    public static ProblemException UnknownHelper(Span name) =>
        new(
            Problems.UnknownFunction(
                name,
                "helper",
                name.Text,
                Helpers,
                "Helpers that code registers are not available; work the value out in C# and pass it as an input."
            )
        );

    private static Expression Only(HandlebarsCall call, int count = 1, int index = 0) =>
        call.Arguments.Count == count
            ? call.Arguments[index]
            : throw new ProblemException(
                Problems.Syntax(
                    call.Name,
                    $"'{call.Name.Text}' takes {count} value{(count == 1 ? "" : "s")}, and has {call.Arguments.Count}."
                )
            );

    private static UnaryExpression Not(Expression value) => new(value.Span, UnaryOperator.Not, value);

    private List<Node> ReadBlock(out Tag stop)
    {
        if (_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(_tags[_next - 1].Span, "The template"));

        _depth++;
        var nodes = new List<Node>();
        while (true)
        {
            // A block that failed may have read the end of the file already.
            stop = _tags[Math.Min(_next, _tags.Count - 1)];
            _next++;
            nodes.AddRange(stop.Before);
            if (stop.Kind is Tag.End or "/" or "else")
                break;
            var tag = stop;
            nodes.AddRange(_log.Recover(() => ReadStatement(tag), []));
        }

        _depth--;
        return nodes;
    }

    private IEnumerable<Node> ReadStatement(Tag tag) =>
        tag.Kind switch
        {
            "!" => [],
            "#*" or "*" => throw new ProblemException(
                Problems.Unsupported(
                    tag.Span,
                    "A Handlebars decorator or inline partial",
                    "Put the text in a partial file, named with a leading '_'."
                )
            ),
            "=" => throw new ProblemException(
                Problems.Unsupported(tag.Span, "Changing Mustache's delimiters", "Use {{ and }}.")
            ),
            "#" or "^" => ReadSection(tag, Call(tag), tag),
            ">" or "#>" => [ReadPartial(tag)],
            _ => Inline(tag, Call(tag)),
        };

    private HandlebarsCall Call(Tag tag) => new HandlebarsExpressions(tag.Content, _blockParameters).ReadTag();

    private static IEnumerable<Node> Inline(Tag tag, HandlebarsCall call) =>
        call.Name.Text switch
        {
            "history" when call.Head is MemberExpression =>
            [
                new PrintNode(tag.Span, new NameExpression(call.Name, SpecialInput.History)),
            ],
            _ when call.IsPlain => [new PrintNode(tag.Span, call.Head)],
            "role" => [new RoleNode(tag.Span, Only(call))],
            "section" => [new SectionNode(tag.Span, Only(call))],
            "media" =>
            [
                new MediaNode(
                    tag.Span,
                    call.Option("url")
                        ?? throw new ProblemException(
                            Problems.Syntax(call.Name, "'media' needs an address, as in {{media url=photo}}.")
                        ),
                    call.Option("contentType")
                ),
            ],
            "log" => [],
            _ => [new PrintNode(tag.Span, call.AsValue(tag.Span))],
        };

    /// <param name="tag">The opening tag, or an <c>else</c> that chains a further block.</param>
    /// <param name="call">What the tag says.</param>
    /// <param name="opener">The tag whose name the closing tag must have.</param>
    private List<Node> ReadSection(Tag tag, HandlebarsCall call, Tag opener)
    {
        var branches = new List<Branch>();
        while (true)
        {
            _blockParameters.AddRange(call.BlockParameters.Select(parameter => parameter.Name));
            var body = ReadBlock(out var stop);
            _blockParameters.RemoveRange(
                _blockParameters.Count - call.BlockParameters.Count,
                call.BlockParameters.Count
            );

            var condition = Condition(call);
            var chained = stop.Kind == "else" && stop.Content.Text.Trim().Length > 0 ? Call(stop) : null;
            if (
                condition is not null
                && tag.Kind != "^"
                && chained is not null
                && Condition(chained) is not null
                && branches.Count < Limits.Chain
            )
            {
                branches.Add(new Branch(condition, body));
                call = chained;
                continue;
            }

            var otherwise = ReadOtherwise(stop, chained, opener);
            (body, otherwise) = tag.Kind == "^" ? (otherwise, body) : (body, otherwise);
            return condition is null
                ? Section(tag, call, body, otherwise)
                : [new IfNode(tag.Span, [.. branches, new Branch(condition, body)], otherwise)];
        }
    }

    private List<Node> ReadOtherwise(Tag stop, HandlebarsCall? chained, Tag opener)
    {
        if (chained is not null)
        {
            _depth++;
            var rest = ReadSection(stop, chained, opener);
            _depth--;
            return rest;
        }

        var otherwise = stop.Kind == "else" ? ReadBlock(out stop) : [];
        Close(opener, stop);
        return otherwise;
    }

    private void Close(Tag opener, Tag stop)
    {
        var name = opener.Content.Text.Trim().Split(' ', '\t', '\n')[0];
        if (stop.Kind == Tag.End)
            throw _log.Unclosed(
                Problems.Syntax(opener.Span, $"This block is never closed. Add {{{{/{name}}}}} where it should stop.")
            );
        if (stop.Kind != "/" || stop.Content.Text.Trim() != name)
            _log.Mismatch(
                Problems.Syntax(
                    stop.Span,
                    $"Expected {{{{/{name}}}}} here, to close the block on line {opener.Span.ToPlace().Line + 1}."
                )
            );
    }

    private static Expression? Condition(HandlebarsCall call) =>
        call.Name.Text switch
        {
            "if" => Tested(call),
            "unless" => Not(Tested(call)),
            "ifEquals" or "unlessEquals" => new BinaryExpression(
                call.Name,
                call.Name.Text == "ifEquals" ? BinaryOperator.Equal : BinaryOperator.NotEqual,
                Only(call, 2),
                Only(call, 2, 1)
            ),
            _ => null,
        };

    private static Expression Tested(HandlebarsCall call) =>
        call.Option("includeZero") switch
        {
            null or LiteralExpression { Value: false or null or 0 or "" } => Only(call),
            LiteralExpression => CallExpression.Of(Only(call).Span, HandlebarsFunctions.IsTrueOrZero, Only(call)),
            var computed => throw new ProblemException(
                Problems.Unsupported(computed.Span, "An 'includeZero' that is computed", "Write includeZero=true.")
            ),
        };

    private static List<Node> Section(Tag tag, HandlebarsCall call, List<Node> body, List<Node> otherwise) =>
        call.Name.Text switch
        {
            "each" => [new ForNode(tag.Span, LoopStyle.Each, call.BlockParameters, Only(call), body, otherwise)],
            "with" => [new ForNode(tag.Span, LoopStyle.With, call.BlockParameters, Only(call), body, otherwise)],
            _ when call.IsPlain =>
            [
                new ForNode(tag.Span, LoopStyle.Section, call.BlockParameters, call.Head, body, otherwise),
            ],
            "role" => [new RoleNode(tag.Span, Only(call)), .. body],
            "section" => [new SectionNode(tag.Span, Only(call)), .. body],
            _ => throw UnknownHelper(call.Name),
        };

    private IncludeNode ReadPartial(Tag tag)
    {
        var (name, arguments) = new HandlebarsExpressions(tag.Content, _blockParameters).ReadPartial();
        List<Node>? block = null;
        if (tag.Kind == "#>")
        {
            block = ReadBlock(out var stop);
            Close(tag, stop);
        }

        var path = (string)name.Value!;
        return new IncludeNode(
            tag.Span,
            path,
            name.Span.Find(path),
            [.. arguments.Where(argument => argument.Name is not null)]
        )
        {
            ArgumentsEnd = tag.Content.Start + tag.Content.Text.TrimEnd().Length,
            Context = arguments.Find(argument => argument.Name is null)?.Value,
            Block = block,
            Indent = block is null ? tag.Indent : "",
        };
    }
}
