using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>Turns a prompt's settings into <see cref="ChatOptions"/>. The compiler has already checked them and unified their spellings.</summary>
internal static class ChatOptionsBuilder
{
    public static ChatOptions Build(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var options = FromFile(prompt, supplied);
        ApplyReplyStrictness(prompt, options);
        return options;
    }

    /// <summary>The file's options with the caller's laid over them.</summary>
    public static ChatOptions Merge(Prompt prompt, ChatOptions? caller)
    {
        if (caller is null)
            return Build(prompt, []);

        var file = FromFile(prompt, caller.Tools ?? []);
        var merged = caller.Clone();
        ChatSettings.Merge(merged, file);
        if (file.Tools is not null)
            merged.Tools = [.. file.Tools, .. PromptTools.Unlisted(caller.Tools ?? [], file.Tools)];

        var callerDecidesStrictness =
            caller.ResponseFormat is not null || caller.AdditionalProperties?.ContainsKey(Strictness.OpenAIKey) == true;
        if (!callerDecidesStrictness)
            ApplyReplyStrictness(prompt, merged);
        return merged;
    }

    /// <summary>The model in force, with its provider's prefix.</summary>
    public static string? ModelOf(Prompt prompt) => SettingOf(prompt, "model")?.Text();

    private static ChatOptions FromFile(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var options = new ChatOptions();
        foreach (var setting in SettingsOf(prompt))
            ChatSettings.Apply(options, setting.Name, setting.Value);

        if (prompt.Source.Descriptor.Find("output") is { } output)
            options.ResponseFormat = ChatResponseFormat.ForJsonSchema(
                output.GetProperty("sent"),
                output.TextOf("name")
            );

        options.Tools = PromptTools.Of(prompt, supplied);
        return options;
    }

    /// <summary>The settings in force, weakest first.</summary>
    private static IEnumerable<JsonProperty> SettingsOf(Prompt prompt)
    {
        PromptDefinition?[] files = [prompt.Source, prompt.Context?.Override?.Body];
        return files
            .OfType<PromptDefinition>()
            .SelectMany(file =>
                file.Descriptor.MembersOf("settings")
                    .Concat(
                        file.Descriptor.MembersOf("environments")
                            .Where(environment =>
                                string.Equals(
                                    environment.Name,
                                    prompt.Context?.Environment,
                                    StringComparison.OrdinalIgnoreCase
                                )
                            )
                            .SelectMany(environment => environment.Value.EnumerateObject())
                    )
            );
    }

    private static JsonElement? SettingOf(Prompt prompt, string name) =>
        SettingsOf(prompt)
            .Where(setting => setting.Name == name)
            .Select(setting => (JsonElement?)setting.Value)
            .LastOrDefault();

    private static void ApplyReplyStrictness(Prompt prompt, ChatOptions options)
    {
        if (SettingOf(prompt, "responseFormat")?.Find("strict") is { } strict)
            Strictness.SetForReply(options, strict.GetBoolean());
    }
}
