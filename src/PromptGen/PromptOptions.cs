using Microsoft.Extensions.AI;

namespace PromptGen;

/// <summary>Settings for a prompt library. The library reads them once, when it is made.</summary>
public sealed class PromptOptions
{
    /// <summary>The entry of <c>environments</c> to lay over each prompt's settings. Case is ignored; a prompt without that entry keeps its own.</summary>
    public string? Environment { get; set; }

    /// <summary>Entries of <c>environments</c> to lay on in order, after <see cref="Environment"/>. The last wins, setting by setting.</summary>
    public IReadOnlyList<string>? Environments { get; set; }

    /// <summary>Counts a text's tokens for <c>input.budget</c> and the rule <c>max_tokens</c>, which throw without it. Any thread may call it.</summary>
    public Func<string, int>? CountTokens { get; set; }

    /// <summary>Files that replace or extend the compiled prompts. See <c>PromptOverrides</c> in the PromptGen.Loading package.</summary>
    public PromptSource? Source { get; set; }

    /// <summary>Functions for the tools that prompt files name. A prompt gets only those that it names.</summary>
    public IEnumerable<AITool>? Tools { get; set; }
}
