using PromptGen.Compiler.Bound;

namespace PromptGen.Compiler.Lowering;

/// <summary>Marks where each include's text starts and ends, so that the preview can name its file.</summary>
internal sealed class OriginTracer : BoundRewriter
{
    private readonly Stack<string> _openFiles = [];

    protected override IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement)
    {
        if (statement is not BoundInclude include)
            return base.RewriteStatement(statement);

        _openFiles.Push(include.Path);
        var traced = RewriteParts(include);
        _openFiles.Pop();
        return [Origin(include, include.Path), traced, Origin(include, IncluderOf(include))];
    }

    private static BoundMark Origin(BoundInclude include, string? path) =>
        new(include.Span, MarkKind.Origin, new BoundLiteral(path));

    /// <summary>Null for the prompt's own file. It need not be the innermost open one, since a partial may print its caller's block.</summary>
    private string? IncluderOf(BoundInclude include) =>
        _openFiles.FirstOrDefault(path => path == include.Span.File.Path);
}
