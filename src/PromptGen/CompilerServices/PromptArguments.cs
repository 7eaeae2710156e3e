using System.ComponentModel;
using System.Text.Json;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: a prompt's inputs after they have passed their schemas.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptArguments
{
    private readonly object?[] _values;

    internal PromptArguments(JsonElement?[] json, object?[] values, PromptContext? context) =>
        (Json, _values, Context) = (json, values, context);

    /// <summary>The library's options.</summary>
    public PromptContext? Context { get; }

    internal JsonElement?[] Json { get; }

    /// <summary>The input whose C# value is being made.</summary>
    internal int? LastRead { get; private set; }

    /// <summary>An input in the form that generated readers take, or null if it is absent.</summary>
    public object? Read(int input)
    {
        LastRead = input;
        return _values[input];
    }
}
