namespace PromptGen;

/// <summary>How a prompt was made to fit its <c>input.budget</c>.</summary>
public sealed class PromptBudget
{
    internal PromptBudget(int tokens, int maxTokens, IReadOnlyDictionary<string, int> dropped) =>
        (Tokens, MaxTokens, Dropped) = (tokens, maxTokens, dropped);

    /// <summary>The tokens of the messages, the file's tools and the reply's schema.</summary>
    public int Tokens { get; }

    /// <summary>The most that they may have.</summary>
    public int MaxTokens { get; }

    /// <summary>For each input that <c>shrink</c> lists: the items of a list, turns of a history or tokens of a text that it lost.</summary>
    public IReadOnlyDictionary<string, int> Dropped { get; }
}
