using System.ComponentModel;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: names route values under which an optional parameter is needed, so that calls can be checked.</summary>
/// <param name="when">Conditions that must all hold: <c>type=Advanced</c>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Parameter, AllowMultiple = true)]
public sealed class RouteInputAttribute(params string[] when) : Attribute
{
    /// <summary>The conditions.</summary>
    public IReadOnlyList<string> When { get; } = when;
}
