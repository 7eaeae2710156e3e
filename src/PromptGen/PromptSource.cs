using PromptGen.Calls;
using PromptGen.CompilerServices;

namespace PromptGen;

/// <summary>Supplies text that replaces or extends compiled prompts.</summary>
public abstract class PromptSource
{
    internal PromptSource() { }

    /// <summary>Checks the source against a library's prompts, and throws if it does not fit them.</summary>
    internal abstract void Attach(Type library, Func<PromptDefinition[]> prompts);

    internal abstract PromptOverride? Find(PromptDefinition prompt);
}
