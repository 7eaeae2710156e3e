using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;

namespace PromptGen.Compiler.Lowering;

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
