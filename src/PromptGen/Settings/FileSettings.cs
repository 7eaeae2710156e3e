using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;

namespace PromptGen.Settings;

/// <summary>A prompt's settings under some environments and an override, read once.</summary>
internal sealed class FileSettings
{
    private readonly ChatOptions _options = new();
    private readonly string[] _environments;
    private readonly PromptDefinition? _replacement;

    private FileSettings(PromptDefinition prompt, string[] environments, PromptDefinition? replacement)
    {
        (_environments, _replacement) = (environments, replacement);
        Descriptor[] files = replacement is null ? [prompt.Descriptor] : [prompt.Descriptor, replacement.Descriptor];
        foreach (var setting in files.SelectMany(SettingsOf))
        {
            if (setting.Name != Descriptor.CacheSetting)
                ChatSettings.Apply(_options, setting.Name, setting.Value);

            InForce[setting.Name] = setting.Value;
        }

        Model = InForce.TryGetValue(ChatSettings.Model, out var model) ? model.Text() : null;
        CacheLife =
            InForce.TryGetValue(Descriptor.CacheSetting, out var life) && life.ValueKind != JsonValueKind.False
                ? life.ToString().ToLowerInvariant()
                : null;
        IsReplyStrict = InForce.TryGetValue(ChatSettings.Format, out var format)
            ? format.Find("strict")?.GetBoolean()
            : null;
        Tools = Array.FindLast(files, file => file.Tools.Length > 0)?.Tools ?? [];
        Environments =
        [
            .. environments
                .SelectMany(name => files.SelectMany(file => LayersOf(file, name)).Take(1))
                .Select(layer => layer.Name),
        ];

        var (own, properties) = (prompt.Descriptor, _options.AdditionalProperties ??= []);
        var output = own.Output is { } reply ? new NotedOutput(reply.Name, reply.Schema, reply.IsWrapped) : null;
        var version = replacement?.Descriptor.Version ?? own.Version;
        properties[PromptNote.Key] = new PromptNote(own.Id, version, Model, [.. properties.Keys], output).Write();
    }

    /// <summary>The model in force, with its provider's prefix.</summary>
    public string? Model { get; }

    /// <summary>Each setting as the compiler wrote it, by name.</summary>
    public SortedDictionary<string, JsonElement> InForce { get; } = new(StringComparer.Ordinal);

    /// <summary>Those of the environments that the prompt has, as it spells them.</summary>
    public string[] Environments { get; }

    /// <summary>Null unless the provider's cache is asked for: <c>true</c>, <c>5m</c> or <c>1h</c>.</summary>
    public string? CacheLife { get; }

    public bool? IsReplyStrict { get; }

    /// <summary>A replacement's tools, if it lists any, and else the prompt's own.</summary>
    public ToolDescriptor[] Tools { get; }

    // A program has one library as a rule, so the definition keeps only the settings that were last asked for.
    public static FileSettings Of(PromptDefinition prompt, string[] environments, PromptDefinition? replacement) =>
        prompt.LastSettings is { } last && last._replacement == replacement && AreSame(last._environments, environments)
            ? last
            : prompt.LastSettings = new FileSettings(prompt, environments, replacement);

    /// <summary>Options that the caller may change, without the tools and the reply's schema, which depend on the call.</summary>
    public ChatOptions NewOptions() => _options.Clone();

    private static bool AreSame(string[] some, string[] others) => some == others || some.SequenceEqual(others);

    private static IEnumerable<JsonProperty> LayersOf(Descriptor file, string environment) =>
        file
            .Environments.Members()
            .Where(entry => string.Equals(entry.Name, environment, StringComparison.OrdinalIgnoreCase));

    /// <summary>Weakest first.</summary>
    private IEnumerable<JsonProperty> SettingsOf(Descriptor file)
    {
        var layers = _environments.SelectMany(name => LayersOf(file, name));
        return file.Settings.Members().Concat(layers.SelectMany(layer => layer.Value.EnumerateObject()));
    }
}
