using System.ComponentModel;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Requests;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a library's options, as its prompts carry them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptContext
{
    private readonly PromptSource? _source;

    internal PromptContext(PromptOptions options)
    {
        Environments = [.. (options.Environments ?? []).Prepend(options.Environment).OfType<string>()];
        CountTokens = options.CountTokens;
        Tools = options.Tools?.ToArray() ?? [];
        _source = options.Source;
    }

    private PromptContext(PromptContext library, PromptOverride changed, object?[] values)
    {
        Environments = library.Environments;
        Tools = library.Tools;
        Override = changed;
        Values = values;
    }

    /// <summary>Weakest first.</summary>
    internal string[] Environments { get; }

    internal Func<string, int>? CountTokens { get; }

    internal AITool[] Tools { get; }

    internal PromptOverride? Override { get; }

    /// <summary>The prompt's inputs after the override's own rules.</summary>
    internal object?[] Values { get; } = [];

    /// <summary>Whether the inputs came from a caller who may not speak for the application.</summary>
    internal bool IsOutsiders { get; private set; }

    /// <summary>Reads a library's options. <paramref name="prompts"/> is called only if there are overrides to check.</summary>
    public static PromptContext? Create(PromptOptions? options, Type library, Func<PromptDefinition[]> prompts)
    {
        options?.Source?.Attach(library, prompts);
        return options is null ? null : new PromptContext(options);
    }

    /// <summary>Gives a new prompt its library's options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TPrompt Attach<TPrompt>(PromptContext? context, TPrompt prompt)
        where TPrompt : Prompt
    {
        context?.AttachTo(prompt);
        return prompt;
    }

    internal static Prompt ForOutsider(Prompt prompt)
    {
        var context = prompt.Context is { } shared
            ? (PromptContext)shared.MemberwiseClone()
            : new PromptContext(new PromptOptions());
        context.IsOutsiders = true;
        prompt.Context = context;
        return prompt;
    }

    internal PromptOverride? OverrideOf(PromptDefinition prompt) => _source?.Find(prompt);

    // The override is chosen here, once, so that a prompt's text, settings and hash always come from one version.
    private void AttachTo(Prompt prompt) =>
        prompt.Context = OverrideOf(prompt.Source) is { } changed
            ? new PromptContext(this, changed, changed.Check(prompt.OwnValues(), CountTokens))
            : this;
}
