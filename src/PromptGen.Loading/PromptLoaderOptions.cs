using System.Text.Json;
using Microsoft.Extensions.AI;

namespace PromptGen.Loading;

/// <summary>Settings for a <see cref="PromptLoader"/>. It reads them once, when it is made.</summary>
public sealed class PromptLoaderOptions
{
    /// <inheritdoc cref="PromptOptions.Environment"/>
    public string? Environment { get; set; }

    /// <inheritdoc cref="PromptOptions.Environments"/>
    public IReadOnlyList<string>? Environments { get; set; }

    /// <inheritdoc cref="PromptOptions.CountTokens"/>
    public Func<string, int>? CountTokens { get; set; }

    /// <inheritdoc cref="PromptOptions.Tools"/>
    public IEnumerable<AITool>? Tools { get; set; }

    /// <summary>The syntax of files that do not state one, as <c>PromptSyntax</c> sets it in a project.</summary>
    public string? Syntax { get; set; }

    /// <summary>JSON Schemas for the type names that files use. A name that is not here is <c>any</c>.</summary>
    public IDictionary<string, JsonElement> Schemas { get; } = new Dictionary<string, JsonElement>();
}
