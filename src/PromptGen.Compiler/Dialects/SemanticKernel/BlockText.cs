using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>A template of text and printing blocks, of which any stretch can be asked for.</summary>
/// <param name="blocks">In the order of the file.</param>
internal sealed class BlockText(List<Node> blocks)
{
    private readonly List<int> _starts = blocks.ConvertAll(block => block.Span.Start);

    public IEnumerable<Node> BlocksIn(Span span)
    {
        var found = _starts.BinarySearch(span.Start);
        for (var i = found < 0 ? ~found : found; i < blocks.Count && blocks[i].Span.End <= span.End; i++)
            yield return blocks[i];
    }

    public IEnumerable<Node> NodesIn(Span span)
    {
        var from = span.Start;
        foreach (var block in BlocksIn(span))
        {
            yield return new TextNode(span.File.Between(from, block.Span.Start));
            yield return block;
            from = block.Span.End;
        }

        yield return new TextNode(span.File.Between(from, span.End));
    }
}
