using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>A prompt's settings under some environments and an override, read once.</summary>
internal sealed class FileSettings
{
    private readonly ChatOptions _options = new();
    private readonly string[] _environments;
    private readonly PromptDefinition? _replacement;

    private FileSettings(PromptDefinition prompt, string[] environments, PromptDefinition? replacement)
    {
        (_environments, _replacement) = (environments, replacement);
        PromptDefinition[] files = replacement is null ? [prompt] : [prompt, replacement];
        foreach (var setting in files.SelectMany(SettingsOf))
        {
            ChatSettings.Apply(_options, setting.Name, setting.Value);
            InForce[setting.Name] = setting.Value;
            if (setting.Name == "model")
                Model = setting.Value.Text();
            if (setting.Name == "responseFormat")
                IsReplyStrict = setting.Value.Find("strict")?.GetBoolean();
        }

        if (prompt.Descriptor.Find("output") is { } output)
            _options.ResponseFormat = ChatResponseFormat.ForJsonSchema(
                output.GetProperty("sent"),
                output.TextOf("name")
            );
        Environments =
        [
            .. environments
                .SelectMany(name => files.SelectMany(file => LayersOf(file, name)).Take(1))
                .Select(layer => layer.Name),
        ];
        ListsTools = files.Any(file => file.Descriptor.Find("tools") is not null);
    }

    /// <summary>The model in force, with its provider's prefix.</summary>
    public string? Model { get; }

    /// <summary>Each setting as the compiler wrote it, by name.</summary>
    public SortedDictionary<string, JsonElement> InForce { get; } = new(StringComparer.Ordinal);

    /// <summary>Those of the environments that the prompt has, as it spells them.</summary>
    public string[] Environments { get; }

    public bool? IsReplyStrict { get; }

    public bool ListsTools { get; }

    // A program has one library as a rule, so the definition keeps only the settings that were last asked for.
    public static FileSettings Of(Prompt prompt)
    {
        var environments = prompt.Context?.Environments ?? [];
        var replacement = prompt.Context?.Override?.Body;
        var last = prompt.Source.LastSettings;
        return last is not null && last._replacement == replacement && AreSame(last._environments, environments)
            ? last
            : prompt.Source.LastSettings = new FileSettings(prompt.Source, environments, replacement);
    }

    /// <summary>Options that the caller may change, without the tools.</summary>
    public ChatOptions NewOptions() => _options.Clone();

    private static bool AreSame(string[] some, string[] others) => some == others || some.SequenceEqual(others);

    private static IEnumerable<JsonProperty> LayersOf(PromptDefinition file, string environment) =>
        file
            .Descriptor.MembersOf("environments")
            .Where(entry => string.Equals(entry.Name, environment, StringComparison.OrdinalIgnoreCase));

    /// <summary>Weakest first.</summary>
    private IEnumerable<JsonProperty> SettingsOf(PromptDefinition file)
    {
        var layers = _environments.SelectMany(name => LayersOf(file, name));
        return file.Descriptor.MembersOf("settings").Concat(layers.SelectMany(layer => layer.Value.EnumerateObject()));
    }
}
