using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>A setting of the model. <paramref name="Name"/> is how descriptors spell it, and how the runtime knows it.</summary>
internal sealed record ModelSetting(string Name, SettingKind Kind, params string[] Spellings);

/// <summary>Every setting that PromptGen checks. A file may spell one in any case, with or without <c>_</c> and <c>-</c>.</summary>
internal static class ModelSettings
{
    public static IReadOnlyList<ModelSetting> All { get; } =
    [
        new("model", SettingKind.Text, "model"),
        new("temperature", SettingKind.Number, "temperature"),
        new("topP", SettingKind.Number, "top_p"),
        new("topK", SettingKind.Count, "top_k"),
        new("maxOutputTokens", SettingKind.Count, "max_tokens", "maxOutputTokens", "max_completion_tokens"),
        new("frequencyPenalty", SettingKind.Number, "frequency_penalty"),
        new("presencePenalty", SettingKind.Number, "presence_penalty"),
        new("seed", SettingKind.Whole, "seed"),
        new("stopSequences", SettingKind.Texts, "stop", "stop_sequences"),
        new("toolChoice", SettingKind.Text, "tool_choice"),
        new("parallelToolCalls", SettingKind.Flag, "parallel_tool_calls", "allowMultipleToolCalls"),
        new("responseFormat", SettingKind.ResponseFormat, "response_format"),
        new(ReasoningKeys.Effort, SettingKind.Effort, "reasoning_effort"),
    ];

    private static readonly Dictionary<string, ModelSetting> BySpelling = All.SelectMany(setting =>
            setting.Spellings.Select(spelling => (Key: Spelling.Loose(spelling), Setting: setting))
        )
        .ToDictionary(pair => pair.Key, pair => pair.Setting);

    /// <summary>Keys that say how to reach a service. They are dropped, so that no secret reaches generated code.</summary>
    private static readonly HashSet<string> Connection =
    [
        "apikey",
        "apibase",
        "baseurl",
        "endpoint",
        "azureendpoint",
        "apiversion",
        "organization",
        "connection",
        "configuration",
    ];

    public static ModelSetting? Find(string key) =>
        BySpelling.TryGetValue(Spelling.Loose(key), out var setting) ? setting : null;

    public static bool IsSetting(string key) => Find(key) is not null;

    public static bool IsConnection(string key) => Connection.Contains(Spelling.Loose(key));

    /// <summary>The setting, or one of the other keys, that a key is a typo for. Words such as "models" and "mode" are none.</summary>
    public static string? Meant(string key, IEnumerable<string> otherKeys)
    {
        const int ShortestTypo = 5;
        var meant =
            key.Length < ShortestTypo || IsSetting(key)
                ? null
                : Spelling.Closest(key, All.SelectMany(setting => setting.Spellings).Concat(otherKeys));
        return key == meant + "s" ? null : meant;
    }
}
