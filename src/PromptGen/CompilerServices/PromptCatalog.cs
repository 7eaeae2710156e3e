using System.ComponentModel;
using PromptGen.Catalog;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a library's entries. Each is made when it is first asked for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptCatalog(PromptContext? context)
{
    private readonly Dictionary<string, Lazy<PromptEntry>> _byId = [];
    private readonly Dictionary<Type, string> _idsByClass = [];
    private readonly List<string> _listed = [];

    /// <summary>Adds a prompt file.</summary>
    public void Add(string id, Type prompt, PromptDefinition definition, Func<PromptArguments, Prompt> create)
    {
        AddBranch(id, prompt, definition, create);
        _listed.Add(id);
    }

    /// <summary>Adds a file of a <c>[param]</c> folder, which is listed only through its route.</summary>
    public void AddBranch(string id, Type prompt, PromptDefinition definition, Func<PromptArguments, Prompt> create)
    {
        _byId[id] = new(() => new FileEntry(definition, context, create));
        _idsByClass[prompt] = id;
    }

    /// <summary>Adds a route, with its choices as JSON.</summary>
    public void AddRoute(string id, string descriptor)
    {
        _byId[id] = new(() => new RouteEntry(descriptor, branch => (FileEntry)Find(branch)));
        _listed.Add(id);
    }

    /// <inheritdoc cref="IPromptCatalog.GetEntries"/>
    public IReadOnlyList<PromptEntry> List() => [.. _listed.OrderBy(id => id, StringComparer.Ordinal).Select(Find)];

    /// <inheritdoc cref="IPromptCatalog.GetEntry(string)"/>
    public PromptEntry Find(string id) =>
        _byId.TryGetValue(id ?? throw new ArgumentNullException(nameof(id)), out var entry)
            ? entry.Value
            : throw new PromptNotFoundException(
                id,
                $"There is no prompt '{id}'. An id is a file's path from the prompt root without its extension, such as '{_listed.FirstOrDefault()}'."
            );

    /// <inheritdoc cref="IPromptCatalog.GetEntry{TPrompt}"/>
    public PromptEntry Find(Type prompt) =>
        _idsByClass.TryGetValue(prompt, out var id)
            ? Find(id)
            : throw new PromptNotFoundException(
                prompt.Name,
                $"{prompt.FullName} is not the class of a prompt in this library."
            );
}
