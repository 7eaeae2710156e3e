using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: names the library that an assembly's prompt classes belong to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class PromptLibraryAttribute(Type library) : Attribute
{
    /// <summary>The generated library's class.</summary>
    public Type Library => library;
}
