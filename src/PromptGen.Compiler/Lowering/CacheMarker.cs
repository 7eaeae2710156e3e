using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Flows;

namespace PromptGen.Compiler.Lowering;

/// <summary>Marks each statement with which the stable text may end. The first that a call comes to ends it.</summary>
internal sealed class CacheMarker(Stability stability) : BoundRewriter
{
    public override IReadOnlyList<BoundStatement> RewriteBlock(IReadOnlyList<BoundStatement> block)
    {
        var stable = block.TakeWhile(statement => stability.CauseOf(statement) is null).ToList();
        var marked = base.RewriteBlock(stable);
        return stable.Count == block.Count
            ? marked
            : [.. marked, new BoundMark(block[stable.Count].Span, MarkKind.PerCall), .. block.Skip(stable.Count)];
    }

    // What these write reaches the output through another statement.
    protected override IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement) =>
        statement is BoundCapture or BoundFunction ? [statement] : base.RewriteStatement(statement);
}
