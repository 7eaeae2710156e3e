using Microsoft.ML.Tokenizers;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Bound;

namespace PromptGen.Tool.Describing;

internal static class Tokens
{
    public const string Encoding = "o200k_base";

    /// <summary>Byte-pair encoding slows sharply on one endless word, so such a word is counted in pieces.</summary>
    private const int LongestWord = 1000;

    private static readonly Lazy<Tokenizer> Tokenizer = new(() => TiktokenTokenizer.CreateForEncoding(Encoding));

    public static int Count(string text)
    {
        var (count, start, run) = (0, 0, 0);
        for (var i = 1; i < text.Length; i++)
        {
            run = char.IsWhiteSpace(text[i]) == char.IsWhiteSpace(text[i - 1]) ? run + 1 : 0;
            if (run < LongestWord || char.IsLowSurrogate(text[i]))
                continue;

            count += Tokenizer.Value.CountTokens(text.AsSpan(start, i - start));
            (start, run) = (i, 0);
        }

        return count + Tokenizer.Value.CountTokens(text.AsSpan(start));
    }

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
