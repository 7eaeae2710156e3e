using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using PromptGen.CompilerServices;

namespace PromptGen;

/// <summary>A prompt that is plain text, with no roles, and so converts to <see cref="string"/>.</summary>
public abstract class TextPrompt : Prompt
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected TextPrompt(PromptDefinition definition)
        : base(definition) { }

    /// <summary>Renders the prompt.</summary>
    [return: NotNullIfNotNull(nameof(prompt))]
    public static implicit operator string?(TextPrompt? prompt) => prompt?.Render();

    /// <summary>For generated code: the text. It leads to no message, so trimming can leave the chat types out.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected override string RenderCore() => Written(forText: true).FinishText();
}
