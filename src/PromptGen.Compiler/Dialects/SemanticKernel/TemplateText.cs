using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Whole messages that a helper writes. It lasts only until the template's markup has been read.</summary>
internal sealed record MessagesNode(Span Span, IReadOnlyList<Node> Nodes) : Node(Span)
{
    /// <summary>The same with a node after each message, so that an empty history writes nothing.</summary>
    public MessagesNode EachFollowedBy(Node next) =>
        this with
        {
            Nodes = Nodes is [ForNode loop] ? [loop with { Body = [.. loop.Body, next] }] : [.. Nodes, next],
        };
}

/// <summary>All that a template can write, in the order of its file and whatever blocks it stands in. Any stretch can be asked for.</summary>
internal sealed class TemplateText
{
    private readonly IReadOnlyList<Node> _tree;
    private readonly List<Leaf> _leaves;
    private readonly List<int> _starts;

    public TemplateText(IReadOnlyList<Node> tree)
    {
        _tree = tree;

        // A parser may put one stretch of the file into several branches.
        var places = LeavesOf(tree).GroupBy(leaf => leaf.Node.Span.Start);
        _leaves = [.. places.OrderBy(same => same.Key).Select(same => same.First())];
        _starts = _leaves.ConvertAll(leaf => leaf.Node.Span.Start);
    }

    public IEnumerable<MessagesNode> HelperMessages => _leaves.Select(leaf => leaf.Node).OfType<MessagesNode>();

    public IEnumerable<PrintNode> ValuesIn(Span span) => NodesIn(span).OfType<PrintNode>();

    public IEnumerable<Node> NodesIn(Span span)
    {
        foreach (var node in LeavesIn(span).Select(leaf => leaf.Node))
        {
            var (start, end) = (Math.Max(span.Start, node.Span.Start), Math.Min(span.End, node.Span.End));
            if (node is TextNode text)
                yield return text with
                {
                    Span = span.File.Between(start, end),
                };
            else if (end - start == node.Span.Length)
                yield return node;
        }
    }

    /// <summary>A span from the first to the last thing in it that is not white space, or null if there is none.</summary>
    public Span? ContentOf(Span span)
    {
        var content = NodesIn(span).Select(node => node.Span.Trim()).Where(part => part.Length > 0).ToList();
        return content.Count > 0 ? content[0].To(content[content.Count - 1]) : null;
    }

    /// <summary>Whether a span starts and ends in one block, so that its end is written exactly when its start is.</summary>
    public bool IsBalanced(Span span) => LeafAt(span.Start).Block == LeafAt(span.End - 1).Block;

    /// <summary>Whether no condition or loop decides any part of a span.</summary>
    public bool IsFixed(Span span) => LeavesIn(span).All(leaf => leaf.Block == LeafAt(span.Start).Block);

    /// <summary>The template with <c>$</c> for its values and blanks for its other tags, so that only its own text can be markup.</summary>
    public string Masked(Span body)
    {
        var characters = body.Text.Select(c => c == '\n' ? '\n' : ' ').ToArray();
        foreach (var node in NodesIn(body).Where(node => node is not MessagesNode))
        {
            for (var at = node.Span.Start; at < node.Span.End; at++)
            {
                var written = body.File.Text[at];
                characters[at - body.Start] = node is TextNode || written == '\n' ? written : '$';
            }
        }

        return new string(characters);
    }

    /// <summary>The template's blocks around other content. Each node goes where the text that it starts in stood.</summary>
    public IReadOnlyList<Node> With(IEnumerable<Node> content)
    {
        var byLeaf = content
            .Where(node => node.Span.Length > 0)
            .OrderBy(node => node.Span.Start)
            .ToLookup(node => IndexAt(node.Span.Start));
        IEnumerable<Node> Replace(Node node) =>
            IsLeaf(node)
                ? byLeaf[IndexAt(node.Span.Start)].SelectMany(one => (one as MessagesNode)?.Nodes ?? [one])
                : [node];
        return _tree.Rewrite(siblings => siblings.SelectMany(Replace));
    }

    // What a capture holds becomes a value, and is written only where that is printed.
    private static IEnumerable<Leaf> LeavesOf(IReadOnlyList<Node> block) =>
        block.SelectMany(node =>
            node switch
            {
                TextNode or PrintNode or MessagesNode when node.Span.Length > 0 => [new Leaf(node, block)],
                CaptureNode => [],
                _ => node.Blocks().SelectMany(LeavesOf),
            }
        );

    private bool IsLeaf(Node node) =>
        _leaves.Count > 0
        && LeafAt(node.Span.Start).Node is var leaf
        && leaf.Span == node.Span
        && leaf.GetType() == node.GetType();

    private int IndexAt(int offset) =>
        _starts.BinarySearch(offset) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    private Leaf LeafAt(int offset) => _leaves[IndexAt(offset)];

    private IEnumerable<Leaf> LeavesIn(Span span)
    {
        for (var i = IndexAt(span.Start); span.Length > 0 && i < _leaves.Count && _starts[i] < span.End; i++)
        {
            if (_leaves[i].Node.Span.End > span.Start)
                yield return _leaves[i];
        }
    }

    private sealed record Leaf(Node Node, IReadOnlyList<Node> Block);
}
