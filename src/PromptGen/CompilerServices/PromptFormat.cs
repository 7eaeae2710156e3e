using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: whose rules divide the rendered text into messages.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum PromptFormat
{
    /// <summary>One user message, untrimmed.</summary>
    Text,

    /// <summary>Each message loses the template's blank lines around it.</summary>
    Conversation,

    /// <summary>Nothing is trimmed, and blank parts are dropped.</summary>
    Dotprompt,

    /// <summary>Each message loses all the template's white space around it: Prompty, LiteLLM and Semantic Kernel.</summary>
    Trimmed,
}
