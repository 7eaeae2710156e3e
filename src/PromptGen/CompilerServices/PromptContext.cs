using System.ComponentModel;
using System.Runtime.CompilerServices;
using PromptGen.Budgeting;
using PromptGen.Calls;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a library's options, as its prompts carry them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptContext
{
    private readonly PromptSource? _source;
    private readonly PromptCall _call;

    internal PromptContext(PromptOptions options) => (_source, _call) = (options.Source, new PromptCall(options));

    internal Func<string, int>? CountTokens => _call.CountTokens;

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

    /// <summary>As <see cref="Attach"/>, and gives the prompt, or a copy with shorter inputs, that fits its budget.</summary>
    /// <exception cref="PromptException">It cannot be made to fit, or nothing counts tokens.</exception>
    public static TPrompt AttachAndFit<TPrompt>(PromptContext? context, TPrompt prompt)
        where TPrompt : Prompt =>
        Attach(context, prompt).Source.Descriptor.Budget is { } budget
            ? (TPrompt)new BudgetFitter(prompt, budget).Fit()
            : prompt;

    internal PromptOverride? OverrideOf(PromptDefinition prompt) => _source?.Find(prompt);

    private void AttachTo(Prompt prompt) => prompt.Call = OverrideOf(prompt.Source)?.Begin(prompt, _call) ?? _call;
}
