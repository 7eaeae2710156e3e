using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a class made from a prompt's schema.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPromptData
{
    /// <summary>The object as a template sees it, in the prompt file's spelling.</summary>
    object? ToTemplateValue();
}
