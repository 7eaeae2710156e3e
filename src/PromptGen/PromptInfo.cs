using System.Text.Json;
using PromptGen.Descriptors;
using PromptGen.Settings;
using PromptGen.Values;

namespace PromptGen;

/// <summary>What a prompt file says about itself.</summary>
public sealed class PromptInfo
{
    internal PromptInfo(Descriptor descriptor)
    {
        Id = descriptor.Id;
        Hash = descriptor.Hash;
        Description = descriptor.Description;
        Version = descriptor.Version;
        Model = descriptor.Settings?.TextOf(ChatSettings.Model);
        Metadata = descriptor.Metadata.Members().ToDictionary(member => member.Name, member => member.Value);
        Inputs = Array.ConvertAll(descriptor.Inputs, input => new PromptInputInfo(input));
        OutputSchema = descriptor.Output?.Sent;
    }

    /// <summary>Describes a compiled prompt as an override changes it. The contract stays the compiled one.</summary>
    internal PromptInfo(PromptInfo compiled, PromptInfo? replacement, string hash)
    {
        Id = compiled.Id;
        Hash = hash;
        Description = replacement?.Description ?? compiled.Description;
        Version = replacement?.Version ?? compiled.Version;
        Model = replacement?.Model ?? compiled.Model;
        Metadata = replacement is { Metadata.Count: > 0 } ? replacement.Metadata : compiled.Metadata;
        Inputs = compiled.Inputs;
        OutputSchema = compiled.OutputSchema;
    }

    /// <summary>Describes a route. It has only what all its branches say alike.</summary>
    internal PromptInfo(string id, string hash, PromptInfo[] branches, IReadOnlyList<PromptInputInfo> inputs)
    {
        string? Shared(Func<PromptInfo, string?> read) =>
            branches.All(branch => read(branch) == read(branches[0])) ? read(branches[0]) : null;
        bool IsShared(KeyValuePair<string, JsonElement> entry) =>
            branches.All(branch =>
                branch.Metadata.TryGetValue(entry.Key, out var own) && JsonValues.AreEqual(own, entry.Value)
            );

        Id = id;
        Hash = hash;
        Description = Shared(branch => branch.Description);
        Version = Shared(branch => branch.Version);
        Model = Shared(branch => branch.Model);
        Metadata = branches[0].Metadata.Where(IsShared).ToDictionary(entry => entry.Key, entry => entry.Value);
        Inputs = inputs;
        OutputSchema = Shared(branch => branch.OutputSchema?.GetRawText()) is null ? null : branches[0].OutputSchema;
    }

    /// <summary>The file's path from the prompt root, without its extension: <c>chat/system</c>.</summary>
    public string Id { get; }

    /// <summary>The <c>description</c> key of the front matter.</summary>
    public string? Description { get; }

    /// <summary>The <c>version</c> key, spelled as in the file.</summary>
    public string? Version { get; }

    /// <summary>The model outside any environment, with its <c>provider/</c> prefix if it has one.</summary>
    public string? Model { get; }

    /// <summary>SHA-256, in hex, of the file and all that it includes or inherits. Encoding and line endings do not affect it.</summary>
    public string Hash { get; }

    /// <summary>The keys of the front matter that are neither inputs nor settings.</summary>
    public IReadOnlyDictionary<string, JsonElement> Metadata { get; }

    /// <summary>The inputs, in parameter order.</summary>
    public IReadOnlyList<PromptInputInfo> Inputs { get; }

    /// <summary>The JSON Schema that is sent as the reply format, or null if the reply is free text.</summary>
    public JsonElement? OutputSchema { get; }

    /// <summary>The prompt's id.</summary>
    public override string ToString() => Id;
}
