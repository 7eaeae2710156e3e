using System.Text.Json;
using PromptGen.Descriptors;

namespace PromptGen;

/// <summary>One input of a prompt.</summary>
public sealed class PromptInputInfo
{
    internal PromptInputInfo(InputDescriptor input)
        : this(input.Name, input.Type, !input.IsOptional) =>
        (Description, Default) = (input.Description, input.Default);

    internal PromptInputInfo(string name, string type, bool isRequired) =>
        (Name, Type, IsRequired) = (name, type, isRequired);

    /// <summary>The name, spelled as in the file.</summary>
    public string Name { get; }

    /// <summary>The type as front matter writes it: <c>string</c>, <c>int[]</c>, <c>formal|casual</c>.</summary>
    public string Type { get; }

    /// <summary>What the file says the input is for.</summary>
    public string? Description { get; private init; }

    /// <summary>False if the input is marked optional or has a default.</summary>
    public bool IsRequired { get; }

    /// <summary>The value used when none is given.</summary>
    public JsonElement? Default { get; private init; }

    /// <summary>The input's name.</summary>
    public override string ToString() => Name;

    internal PromptInputInfo With(bool isRequired) =>
        new(Name, Type, isRequired) { Description = Description, Default = Default };
}
