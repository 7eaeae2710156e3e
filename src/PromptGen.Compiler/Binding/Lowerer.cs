using PromptGen.Compiler.Bound;

namespace PromptGen.Compiler.Binding;

/// <summary>The passes between the binder and the renderers, in their order.</summary>
internal static class Lowerer
{
    public static IReadOnlyList<BoundStatement> Lower(IReadOnlyList<BoundStatement> body, CompileOptions options)
    {
        if (options.TracesOrigins)
            body = new OriginTracer().RewriteBlock(body);

        return new IncludeInliner().RewriteBlock(body);
    }
}
