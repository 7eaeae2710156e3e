using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Testing.Checking;

namespace PromptGen.Tool.Describing;

internal static class Tokens
{
    public const string Encoding = TokenCount.Encoding;

    public static int Count(string text) => TokenCount.Of(text);

    /// <summary>The tokens of a template's own text, with its includes, every branch once and no values.</summary>
    public static int Count(CompiledPrompt prompt) => Count(string.Concat(TextOf(prompt.Body)));

    private static IEnumerable<string> TextOf(IEnumerable<BoundStatement> body) =>
        body.SelectMany(statement =>
            statement switch
            {
                BoundText text => [text.Text],
                BoundPrint { Value: BoundLiteral { Value: string text } } => [text],
                BoundIf choice => TextOf(choice.Branches.SelectMany(branch => branch.Body).Concat(choice.Else)),
                BoundFor loop => TextOf(loop.Body.Concat(loop.Else)),
                BoundWhile loop => TextOf(loop.Body),
                BoundCapture capture => TextOf(capture.Body),
                _ => [],
            }
        );
}
