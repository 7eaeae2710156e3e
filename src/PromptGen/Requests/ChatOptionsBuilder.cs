using Microsoft.Extensions.AI;
using PromptGen.Settings;

namespace PromptGen.Requests;

/// <summary>Turns a prompt's settings into <see cref="ChatOptions"/>. The compiler has already checked them and unified their spellings.</summary>
internal static class ChatOptionsBuilder
{
    public static ChatOptions Build(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var settings = prompt.Settings;
        var options = FromFile(prompt, settings, supplied);
        ApplyReplyStrictness(settings, options);
        return options;
    }

    /// <summary>The file's options with the caller's laid over them.</summary>
    public static ChatOptions Merge(Prompt prompt, ChatOptions? caller)
    {
        if (caller is null)
            return Build(prompt, []);

        var settings = prompt.Settings;
        var file = FromFile(prompt, settings, caller.Tools ?? []);
        var merged = caller.Clone();
        ChatSettings.Merge(merged, file);
        if (file.Tools is not null)
            merged.Tools = [.. file.Tools, .. PromptTools.Unlisted(caller.Tools ?? [], file.Tools)];

        var callerDecidesStrictness =
            caller.ResponseFormat is not null || caller.AdditionalProperties?.ContainsKey(Strictness.OpenAIKey) == true;
        if (!callerDecidesStrictness)
            ApplyReplyStrictness(settings, merged);
        return merged;
    }

    private static ChatOptions FromFile(Prompt prompt, FileSettings settings, IEnumerable<AITool> supplied)
    {
        var options = settings.NewOptions();
        if (prompt.Output is { } output)
        {
            output.RequireChoices(prompt.Info.Id);
            options.ResponseFormat = output.Format;
        }

        if (settings.Tools.Length > 0)
            options.Tools = PromptTools.Of(prompt, supplied);
        return options;
    }

    private static void ApplyReplyStrictness(FileSettings settings, ChatOptions options)
    {
        if (settings.IsReplyStrict is { } isStrict)
            Strictness.SetForReply(options, isStrict);
    }
}
