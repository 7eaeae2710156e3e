using PromptGen.CompilerServices;
using PromptGen.Guarding;
using PromptGen.Messages;

namespace PromptGen.Calls;

/// <summary>One version of the files that change a compiled prompt. Only a program that loads overrides carries their code.</summary>
internal abstract class PromptOverride(PromptInfo info, PromptDefinition? body) : IRenderer
{
    public PromptInfo Info => info;

    /// <summary>The file that replaces the prompt's own, if one does.</summary>
    public PromptDefinition? Body => body;

    /// <summary>The markup of the prompt and all these files, if some print untrusted text.</summary>
    public GuardedMarkup? Markup { get; init; }

    /// <summary>The least of the files' own budgets, if any has one.</summary>
    public int? MaxTokens { get; init; }

    /// <summary>The call of a new prompt under this override, whose own rules have then been applied.</summary>
    public abstract PromptCall Begin(Prompt prompt, PromptCall call);

    public abstract string Render(Prompt prompt);

    public abstract Conversation ToConversation(Prompt prompt);
}
