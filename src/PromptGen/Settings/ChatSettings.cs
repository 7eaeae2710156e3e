using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Settings;

/// <summary>The model settings that <see cref="ChatOptions"/> has a place for. Reasoning has several spellings, and its own class.</summary>
internal static class ChatSettings
{
    public const string Model = "model";
    public const string Format = "responseFormat";

    /// <summary>Ollama takes seconds or a duration, and OllamaSharp only the latter.</summary>
    private const string KeepAlive = "keep_alive";

    private static readonly Setting[] All =
    [
        new(
            Model,
            (options, value) => options.ModelId = ModelName.Split(value.Text()).Model,
            (merged, file) => merged.ModelId ??= file.ModelId
        ),
        new(
            "temperature",
            (options, value) => options.Temperature = value.GetSingle(),
            (merged, file) => merged.Temperature ??= file.Temperature
        ),
        new("topP", (options, value) => options.TopP = value.GetSingle(), (merged, file) => merged.TopP ??= file.TopP),
        new("topK", (options, value) => options.TopK = value.GetInt32(), (merged, file) => merged.TopK ??= file.TopK),
        new(
            "maxOutputTokens",
            (options, value) => options.MaxOutputTokens = value.GetInt32(),
            (merged, file) => merged.MaxOutputTokens ??= file.MaxOutputTokens
        ),
        new(
            "frequencyPenalty",
            (options, value) => options.FrequencyPenalty = value.GetSingle(),
            (merged, file) => merged.FrequencyPenalty ??= file.FrequencyPenalty
        ),
        new(
            "presencePenalty",
            (options, value) => options.PresencePenalty = value.GetSingle(),
            (merged, file) => merged.PresencePenalty ??= file.PresencePenalty
        ),
        new("seed", (options, value) => options.Seed = value.GetInt64(), (merged, file) => merged.Seed ??= file.Seed),
        new(
            "stopSequences",
            (options, value) => options.StopSequences = value.EnumerateArray().Select(stop => stop.Text()).ToList(),
            (merged, file) => merged.StopSequences ??= file.StopSequences
        ),
        new(
            "parallelToolCalls",
            (options, value) => options.AllowMultipleToolCalls = value.GetBoolean(),
            (merged, file) => merged.AllowMultipleToolCalls ??= file.AllowMultipleToolCalls
        ),
        new(
            Format,
            (options, value) => options.ResponseFormat = ResponseFormat(value),
            (merged, file) => merged.ResponseFormat ??= file.ResponseFormat
        ),
        new(
            "toolChoice",
            (options, value) => options.ToolMode = ToolMode(value.Text()),
            (merged, file) => merged.ToolMode ??= file.ToolMode
        ),
    ];

    public static void Apply(ChatOptions options, string name, JsonElement value)
    {
        if (Array.Find(All, known => known.Name == name) is { } setting)
            setting.Apply(options, value);
        else if (ReasoningSettings.Covers(name))
            ReasoningSettings.Apply(options, name, value);
        else if (name == KeepAlive && value.ValueKind == JsonValueKind.Number)
            options.PassOn(name, JsonElement.Parse($"\"{value.GetRawText()}s\""));
        else
            options.PassOn(name, value);
    }

    /// <summary>Fills in from the file's options what the caller left open.</summary>
    public static void Merge(ChatOptions merged, ChatOptions file)
    {
        foreach (var setting in All)
            setting.Merge(merged, file);

        ReasoningSettings.Merge(merged, file);
        foreach (var extra in file.AdditionalProperties ?? [])
            (merged.AdditionalProperties ??= []).TryAdd(extra.Key, extra.Value);
    }

    /// <summary>Keeps a setting that <see cref="ChatOptions"/> has no place for.</summary>
    public static void PassOn(this ChatOptions options, string name, JsonElement value)
    {
        var isScalar = value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);
        options.AdditionalProperties ??= [];
        options.AdditionalProperties[name] = isScalar ? JsonValues.From(value) : value;
    }

    private static ChatResponseFormat ResponseFormat(JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.ValueEquals("text")
            ? ChatResponseFormat.Text
            : ChatResponseFormat.Json;

    private static ChatToolMode ToolMode(string choice) =>
        choice switch
        {
            "auto" => ChatToolMode.Auto,
            "none" => ChatToolMode.None,
            "required" or "any" => ChatToolMode.RequireAny,
            _ => ChatToolMode.RequireSpecific(choice),
        };

    /// <param name="Name">As the compiler writes it in a descriptor.</param>
    /// <param name="Apply">Sets the file's value.</param>
    /// <param name="Merge">Takes the caller's options, and then the file's.</param>
    private sealed record Setting(
        string Name,
        Action<ChatOptions, JsonElement> Apply,
        Action<ChatOptions, ChatOptions> Merge
    );
}
