using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The helpers that Dotprompt adds to Handlebars.</summary>
internal sealed class DotpromptHelpers : HandlebarsHelpers
{
    private static readonly string[] Names =
    [
        .. BuiltIn,
        "json",
        "role",
        "history",
        "media",
        "section",
        "ifEquals",
        "unlessEquals",
    ];

    public override IEnumerable<Node> Inline(Tag tag, HandlebarsCall call) =>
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
            _ => [new PrintNode(tag.Span, Value(call, tag.Span))],
        };

    public override Expression Value(HandlebarsCall call, Span span) =>
        (call.Name.Text, call.Arguments.Count) switch
        {
            ("json", 1) => call.Option("indent") is { } indent
                ? CallExpression.Of(span, HandlebarsFunctions.Json, call.Arguments[0], indent)
                : CallExpression.Of(span, HandlebarsFunctions.Json, call.Arguments[0]),
            ("output_json", 1) => CallExpression.Of(span, CommonFunctions.OutputJson, call.Arguments[0]),
            ("lookup", 2) => new IndexExpression(span, call.Arguments[0], call.Arguments[1]),
            ("json" or "lookup" or "if" or "unless" or "each" or "with" or "ifEquals" or "unlessEquals", _) =>
                throw new ProblemException(
                    Problems.Syntax(
                        call.Name,
                        $"'{call.Name.Text}' cannot be used this way. Write {{{{json value}}}}, {{{{lookup list index}}}} or a block such as {{{{#if value}}}}."
                    )
                ),
            _ => throw UnknownHelper(call.Name),
        };

    public override List<Node> Block(HandlebarsBlock block)
    {
        var (at, call) = (block.Tag.Span, block.Call);
        return call.Name.Text switch
        {
            _ when call.IsPlain =>
            [
                new ForNode(at, LoopStyle.Section, call.BlockParameters, call.Head, block.Body, block.Otherwise),
            ],
            "role" => [new RoleNode(at, Only(call)), .. block.Body],
            "section" => [new SectionNode(at, Only(call)), .. block.Body],
            _ => throw UnknownHelper(call.Name),
        };
    }

    public override Expression? Condition(HandlebarsCall call) =>
        call.Name.Text is "ifEquals" or "unlessEquals"
            ? new BinaryExpression(
                call.Name,
                call.Name.Text == "ifEquals" ? BinaryOperator.Equal : BinaryOperator.NotEqual,
                Only(call, 2),
                Only(call, 2, 1)
            )
            : base.Condition(call);

    private static ProblemException UnknownHelper(Span name) =>
        new(
            Problems.UnknownFunction(
                name,
                "helper",
                name.Text,
                Names,
                "Helpers that code registers are not available; work the value out in C# and pass it as an input."
            )
        );
}
