using PromptGen.Compiler.Bound;

namespace PromptGen.Compiler.Lowering;

/// <summary>Replaces each include by its statements.</summary>
internal sealed class IncludeInliner : BoundRewriter
{
    protected override IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement) =>
        statement is BoundInclude include ? RewriteBlock(include.Body) : base.RewriteStatement(statement);
}
