using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>A statement of the one tree that every syntax is parsed into.</summary>
internal abstract record Node(Span Span);

/// <summary>Text, exactly as <paramref name="Span"/> has it. <paramref name="IsRaw"/> text was escaped, and holds no role line or placeholder.</summary>
internal sealed record TextNode(Span Span, bool IsRaw = false) : Node(Span);

internal sealed record PrintNode(Span Span, Expression Value) : Node(Span);

/// <summary>Starts a message. Where the file turns out not to be a conversation, <paramref name="Span"/> is text.</summary>
internal sealed record RoleNode(Span Span, Expression Role) : Node(Span);

/// <summary>The backslash before a role line, which a conversation leaves out.</summary>
internal sealed record RoleEscapeNode(Span Span) : Node(Span);

internal sealed record MediaNode(Span Span, Expression Url, Expression? MediaType) : Node(Span);

internal sealed record SectionNode(Span Span, Expression Name) : Node(Span);

/// <summary>Marks the JSON of a <c>json output</c> fence. It prints nothing: the text is in the nodes around it.</summary>
internal sealed record ExampleNode(Span Span) : Node(Span);

/// <summary>Marks text that would be a placeholder in the other syntax. It prints nothing.</summary>
internal sealed record LookalikeNode(Span Span, string Name) : Node(Span);

internal sealed record Branch(Expression Condition, IReadOnlyList<Node> Body);

internal sealed record IfNode(Span Span, IReadOnlyList<Branch> Branches, IReadOnlyList<Node> Else) : Node(Span);

internal enum LoopStyle
{
    Scriban,
    Jinja,

    /// <summary>Handlebars' <c>each</c>: the item becomes the context.</summary>
    Each,

    /// <summary>A Mustache section: a loop, a test or a new context, by the value's type.</summary>
    Section,

    /// <summary>Handlebars' <c>with</c>.</summary>
    With,
}

internal sealed record ForNode(
    Span Span,
    LoopStyle Style,
    IReadOnlyList<string> Names,
    Expression Source,
    IReadOnlyList<Node> Body,
    IReadOnlyList<Node> Else
) : Node(Span)
{
    /// <summary>Scriban's <c>offset</c>, <c>limit</c> and <c>reversed</c>.</summary>
    public IReadOnlyList<Argument> Options { get; init; } = [];

    /// <summary>Jinja's <c>for ... if</c>.</summary>
    public Expression? Filter { get; init; }
}

internal sealed record WhileNode(Span Span, Expression Condition, IReadOnlyList<Node> Body) : Node(Span);

internal sealed record AssignNode(Span Span, string Name, Expression Value) : Node(Span);

internal sealed record CaptureNode(Span Span, string Name, IReadOnlyList<Node> Body) : Node(Span);

internal sealed record FunctionNode(Span Span, string Name, IReadOnlyList<string> Parameters, IReadOnlyList<Node> Body)
    : Node(Span);

/// <summary><c>break</c>, <c>continue</c> or <c>ret</c>.</summary>
internal sealed record JumpNode(Span Span, string Keyword, Expression? Value = null) : Node(Span);

internal sealed record IncludeNode(Span Span, string Path, Span PathSpan, IReadOnlyList<Argument> Arguments)
    : Node(Span)
{
    /// <summary>Where a further argument can be written.</summary>
    public int ArgumentsEnd { get; init; }

    /// <summary>The context that a Handlebars partial is given.</summary>
    public Expression? Context { get; init; }

    /// <summary>What a Handlebars partial block renders if there is no such partial, and offers to it as <c>@partial-block</c> if there is.</summary>
    public IReadOnlyList<Node>? Block { get; init; }

    /// <summary>Whether the tag had a line to itself, whose break is owed unless the included text ends with one.</summary>
    public bool OwesLineBreak { get; init; }

    /// <summary>What Handlebars puts before each line of a partial that stands alone.</summary>
    public string Indent { get; init; } = "";
}

internal static class NodeWalk
{
    /// <summary>The nodes and all nodes within them, in the order of the file.</summary>
    public static IEnumerable<Node> Descendants(this IEnumerable<Node> nodes) =>
        nodes.SelectMany(node => node.Blocks().SelectMany(Descendants).Prepend(node));

    public static IEnumerable<IReadOnlyList<Node>> Blocks(this Node node) =>
        node switch
        {
            IfNode choice => choice.Branches.Select(branch => branch.Body).Append(choice.Else),
            ForNode loop => [loop.Body, loop.Else],
            WhileNode loop => [loop.Body],
            CaptureNode capture => [capture.Body],
            FunctionNode function => [function.Body],
            IncludeNode { Block: { } block } => [block],
            _ => [],
        };

    /// <summary>A copy in which every list of sibling nodes has been through <paramref name="change"/>.</summary>
    public static IReadOnlyList<Node> Rewrite(
        this IReadOnlyList<Node> nodes,
        Func<IReadOnlyList<Node>, IEnumerable<Node>> change
    ) =>
        [
            .. change(nodes)
                .Select(node =>
                    node switch
                    {
                        IfNode choice => choice with
                        {
                            Branches =
                            [
                                .. choice.Branches.Select(branch => branch with { Body = branch.Body.Rewrite(change) }),
                            ],
                            Else = choice.Else.Rewrite(change),
                        },
                        ForNode loop => loop with
                        {
                            Body = loop.Body.Rewrite(change),
                            Else = loop.Else.Rewrite(change),
                        },
                        WhileNode loop => loop with { Body = loop.Body.Rewrite(change) },
                        CaptureNode capture => capture with { Body = capture.Body.Rewrite(change) },
                        FunctionNode function => function with { Body = function.Body.Rewrite(change) },
                        IncludeNode { Block: { } block } include => include with { Block = block.Rewrite(change) },
                        _ => node,
                    }
                )
                .Where(node => node is not TextNode { Span.Length: <= 0 }),
        ];

    /// <summary>A copy in which every stretch of unescaped text has been through <paramref name="change"/>.</summary>
    public static IReadOnlyList<Node> RewriteText(
        this IReadOnlyList<Node> nodes,
        Func<Span, IEnumerable<Node>> change
    ) =>
        nodes.Rewrite(siblings =>
            siblings.SelectMany(node => node is TextNode { IsRaw: false } ? change(node.Span) : [node])
        );
}
