using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Syntax;

/// <summary>Walks and rewrites the syntax tree.</summary>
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
