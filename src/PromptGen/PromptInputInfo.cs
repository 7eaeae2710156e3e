using System.Text.Json;
using PromptGen.Values;

namespace PromptGen;

/// <summary>One input of a prompt.</summary>
public sealed class PromptInputInfo
{
    internal PromptInputInfo(JsonElement input)
    {
        Name = input.TextOf("name") ?? "";
        Type = input.TextOf("type") ?? "string";
        Description = input.TextOf("description");
        IsRequired = !input.FlagOf("optional");
        Default = input.Find("default");
    }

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
