using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: an object of a reply that is still arriving. It has no named member that a field could clash with.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PartialObject
{
    private readonly PartialValue _value;

    /// <summary>For generated code.</summary>
    protected PartialObject(PartialValue value) => _value = value;

    /// <summary>A field, or null if it is null or has not arrived.</summary>
    protected PartialValue? this[string name] => _value[name];

    /// <summary>The object so far as JSON, in the file's spelling.</summary>
    public sealed override string ToString() => _value.ToString();
}
