using Microsoft.ML.Tokenizers;

namespace PromptGen.Testing.Checking;

/// <summary>Counts tokens as OpenAI's current models do. For other models it is an estimate.</summary>
internal static class TokenCount
{
    public const string Encoding = "o200k_base";

    /// <summary>Byte-pair encoding slows sharply on one endless word, so such a word is counted in pieces.</summary>
    private const int LongestWord = 1000;

    private static readonly Lazy<Tokenizer> Tokenizer = new(() => TiktokenTokenizer.CreateForEncoding(Encoding));

    public static int Of(string text)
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
}
