using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The helpers that Semantic Kernel adds to Handlebars: .NET's, and Python's where .NET has none of that name.</summary>
internal sealed class KernelHelpers : HandlebarsHelpers
{
    private static readonly string[] Names =
    [
        .. BuiltIn,
        "set",
        "get",
        "equals",
        "raw",
        "message",
        "messages",
        .. KernelFunctions.Handlebars.Names,
    ];

    // The inputs and what 'set' assigns are one dictionary, which ignores case.
    private readonly Dictionary<string, string> _variables = new(StringComparer.OrdinalIgnoreCase);

    public KernelHelpers(IEnumerable<string> declaredNames)
    {
        foreach (var name in declaredNames)
            _variables[name] = name;
    }

    public override bool HasRawBlocks => true;

    public override Expression Member(MemberExpression member, int depth) =>
        (depth == Contexts || depth == ContextExpression.Root)
        && _variables.TryGetValue(member.Name, out var name)
        && !BlockParameters.Contains(name)
            ? new NameExpression(member.NameSpan, name)
            : member;

    public override IEnumerable<Node> Inline(Tag tag, HandlebarsCall call) =>
        call.Name.Text switch
        {
            "message_to_prompt" or "messageToPrompt" when Contexts > 0 =>
            [
                HistoryMessages.One(tag.Span, new ContextExpression(tag.Span, 0)),
            ],
            _ when call.IsPlain && !IsCall(call) => [new PrintNode(tag.Span, call.Head)],
            "set" => [Set(tag.Span, call)],
            "messages" => [HistoryMessages.All(tag.Span, Only(call))],
            _ => [new PrintNode(tag.Span, Value(call, tag.Span))],
        };

    public override Expression Value(HandlebarsCall call, Span span)
    {
        var name = call.Name.Text;
        if (name == "get")
            return Variable(NameIn(call.Option("name") ?? Only(call)));
        if (name == "lookup")
            return new IndexExpression(span, Only(call, 2), Only(call, 2, 1));
        if (name == "equals")
            return new BinaryExpression(
                span,
                BinaryOperator.Equal,
                OrVariable(Only(call, 2)),
                OrVariable(Only(call, 2, 1))
            );
        if (KernelFunctions.Handlebars.Find(name) is not { } function || call.Options.Count > 0)
            throw Unknown(call.Name);

        var arguments = call.Arguments.ConvertAll(OrVariable);
        return name == "array"
            ? new ListExpression(span, arguments)
            : CallExpression.Of(span, function, [.. arguments]) with
            {
                NameSpan = call.Name,
            };
    }

    public override List<Node> Block(HandlebarsBlock block)
    {
        var call = block.Call;
        if (call.Name.Text == "message" && block.Otherwise.Count == 0)
            return [Message(block)];
        if (call.Name.Text == "raw" && block.Body.TrueForAll(node => node is TextNode))
            return block.Body;
        if (call.Name.Text == "raw")
            throw new ProblemException(
                Problems.Unsupported(
                    call.Name,
                    "A tag inside {{#raw}}",
                    "Write {{{{raw}}}} and {{{{/raw}}}} around literal braces."
                )
            );

        throw call.IsPlain && !IsCall(call)
            ? new ProblemException(
                Problems.Unsupported(
                    call.Name,
                    "A block that is opened by a value, in a Semantic Kernel template,",
                    "Write #if, #each or #with before the name."
                )
            )
            : Unknown(call.Name);
    }

    private static MessagesNode Message(HandlebarsBlock block)
    {
        if (block.Body.Descendants().FirstOrDefault(ChatRefusals.IsMessage) is { } nested)
            throw ChatRefusals.NestedHelper(nested.Span);

        ChatRefusals.CheckTree(block.Body);
        var role = block.Call.Option("role") switch
        {
            null => throw new ProblemException(
                Problems.Syntax(block.Call.Name, "'message' needs a role, as in {{#message role=\"user\"}}.")
            ),
            LiteralExpression { Value: string name } literal => literal with { Value = name.ToLowerInvariant() },
            var value => value,
        };
        return new MessagesNode(block.Whole, [new RoleNode(block.Tag.Span, role), .. block.Body]);
    }

    private static ProblemException Unknown(Span name)
    {
        if (Names.Contains(name.Text))
            return new(
                Problems.Syntax(
                    name,
                    $"'{name.Text}' cannot be used this way. docs/formats.md shows each helper's form."
                )
            );

        return Spelling.Closest(name.Text, Names) is null
            ? ChatRefusals.FunctionCall(name, "{{variable}}")
            : new(Problems.UnknownFunction(name, "helper", name.Text, Names, Problems.PassItInstead));
    }

    private static Declaration NameIn(Expression name) =>
        name is LiteralExpression { Value: string { Length: > 0 } text }
        && text.All(c => char.IsLetterOrDigit(c) || c == '_')
            ? new Declaration(text, name.Span.Find(text))
            : throw new ProblemException(
                Problems.Unsupported(
                    name.Span,
                    "A variable's name that is computed, or is not one word,",
                    "Write the name in quotes."
                )
            );

    // A kernel function is named Plugin-Function, and needs no arguments.
    private static bool IsCall(HandlebarsCall call) =>
        call.Head is MemberExpression { Target: ContextExpression } member
        && member.Name == call.Name.Text
        && (member.Name.Contains('-') || KernelFunctions.Handlebars.Find(member.Name) is { Parameters: [] });

    private NameExpression Variable(Declaration name) =>
        new(name.Span, _variables.TryGetValue(name.Name, out var known) ? known : name.Name);

    private AssignNode Set(Span at, HandlebarsCall call)
    {
        var (name, value) =
            call.Option("name") is { } named && call.Option("value") is { } given
                ? (NameIn(named), given)
                : (NameIn(Only(call, 2)), Only(call, 2, 1));
        var assigned = OrVariable(value);
        var spelling = Variable(name).Name;
        _variables[spelling] = spelling;
        return new AssignNode(at, name with { Name = spelling }, assigned);
    }

    // Unlike a tag of its own, a helper's argument falls back on the variable of its name where the context has no such member.
    private Expression OrVariable(Expression argument) =>
        argument is MemberExpression { Target: ContextExpression { Depth: 0 } } member
        && member.Span == member.NameSpan
        && _variables.TryGetValue(member.Name, out var name)
            ? new BinaryExpression(
                member.Span,
                BinaryOperator.IfNull,
                member with
                {
                    IsSafe = true,
                },
                new NameExpression(member.NameSpan, name)
            )
            : argument;
}
