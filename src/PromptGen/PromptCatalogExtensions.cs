namespace PromptGen;

/// <summary>Calls a library's <see cref="IPromptCatalog"/> without a cast. The library's own names are all left to its prompts.</summary>
public static class PromptCatalogExtensions
{
    /// <inheritdoc cref="IPromptCatalog.GetEntries"/>
    public static IReadOnlyList<PromptEntry> GetEntries(this IPromptCatalog catalog) => catalog.GetEntries();

    /// <inheritdoc cref="IPromptCatalog.GetEntry(string)"/>
    public static PromptEntry GetEntry(this IPromptCatalog catalog, string id) => catalog.GetEntry(id);

    /// <inheritdoc cref="IPromptCatalog.GetEntry{TPrompt}"/>
    public static PromptEntry GetEntry<TPrompt>(this IPromptCatalog catalog)
        where TPrompt : Prompt => catalog.GetEntry<TPrompt>();
}
