namespace PromptGen;

/// <summary>Prompts that can be listed, and filled from JSON. Every generated library is one, and so is <c>PromptLoader</c>.</summary>
public interface IPromptCatalog
{
    /// <summary>Every prompt and route, sorted by id. A route stands for its branches.</summary>
    IReadOnlyList<PromptEntry> GetEntries();

    /// <summary>The prompt or route with an id, such as <c>support/triage</c>. A branch's id is its path.</summary>
    /// <exception cref="PromptNotFoundException">There is no such prompt.</exception>
    PromptEntry GetEntry(string id);

    /// <summary>The prompt of a generated class.</summary>
    /// <exception cref="PromptNotFoundException">The class is not one of this catalogue's.</exception>
    PromptEntry GetEntry<TPrompt>()
        where TPrompt : Prompt;
}
