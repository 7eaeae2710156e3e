using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: leads from a generated type to the code that names it and its members' types.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Enum)]
public abstract class JsonTypesAttribute : Attribute
{
    /// <summary>Names the types.</summary>
    public abstract void Register(JsonTypes types);
}
