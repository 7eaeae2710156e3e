using System.ComponentModel;
using PromptGen.CompilerServices;

namespace PromptGen;

/// <summary>A typed prompt that also has a type for its reply while that is still arriving.</summary>
/// <typeparam name="TOutput">The reply's type.</typeparam>
/// <typeparam name="TPartial">The type of the reply so far.</typeparam>
public abstract class Prompt<TOutput, TPartial> : Prompt<TOutput>
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Prompt(PromptDefinition definition)
        : base(definition) { }

    internal TPartial ReadPartial(PartialValue value) => ReadPartialCore(value);

    /// <summary>For generated code: gives the reply so far its type.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract TPartial ReadPartialCore(PartialValue value);
}
