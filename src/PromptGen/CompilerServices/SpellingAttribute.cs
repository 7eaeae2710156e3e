using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: how the prompt file spells a field or an enum value. Other projects' prompts read it too.</summary>
/// <param name="text">The file's spelling.</param>
/// <param name="keywords">The JSON Schema keywords that narrow a field's type, as JSON.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
public sealed class SpellingAttribute(string text, string? keywords = null) : Attribute
{
    /// <summary>The file's spelling.</summary>
    public string Text { get; } = text;

    /// <summary>The JSON Schema keywords that narrow a field's type, as JSON.</summary>
    public string? Keywords { get; } = keywords;
}
