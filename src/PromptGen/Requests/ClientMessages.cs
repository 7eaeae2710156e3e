using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Settings;

namespace PromptGen.Requests;

/// <summary>Fits a prompt's messages to the client that sends them. Messages that the caller passed in are copied, never changed.</summary>
internal static class ClientMessages
{
    /// <summary>Parts of the names, in client metadata and model prefixes, of the services that host OpenAI's own API.</summary>
    private static readonly string[] OpenAIHosts = ["openai", "azure", "az.ai", "foundry", "github"];

    public static IList<ChatMessage> For(IChatClient client, Prompt prompt, ChatOptions options)
    {
        var messages = prompt.ToMessages();
        if (messages.All(SuitsEveryClient))
            return messages;

        RefuseDroppedMedia(client, prompt, messages);
        var needsSystemRole =
            messages.Any(message => message.Role == Roles.Developer) && !KnowsDeveloperRole(client, prompt, options);
        return messages
            .Select(message => needsSystemRole && message.Role == Roles.Developer ? AsSystem(prompt, message) : message)
            .Select(WithoutBlankInstructions)
            .OfType<ChatMessage>()
            .ToList();
    }

    public static bool IsOpenAIHost(string provider) => OpenAIHosts.Any(provider.ToLowerInvariant().Contains);

    private static bool SuitsEveryClient(ChatMessage message) =>
        message.Role != Roles.Developer && message.Contents is [TextContent only] && !IsBlank(only);

    private static void RefuseDroppedMedia(IChatClient client, Prompt prompt, IList<ChatMessage> messages)
    {
        var media = messages
            .Where(message => message.Role == ChatRole.User)
            .SelectMany(message => message.Contents)
            .Where(content => content is UriContent or DataContent)
            .ToList();
        var limits = media.Count > 0 ? ClientMedia.Of(client) : null;
        if (media.Select(content => limits?.LeftOut(content)).OfType<string>().FirstOrDefault() is { } dropped)
            throw new PromptException(
                prompt.Info.Id,
                $"Prompt '{prompt.Info.Id}' has {dropped}, which this client leaves out. It sends {limits!.Sent}."
            );
    }

    // OpenAI's client also serves other providers, and a wrapper may hide its client's name, so the model's prefix has a say too.
    private static bool KnowsDeveloperRole(IChatClient client, Prompt prompt, ChatOptions options)
    {
        var (prefix, model) = ModelName.Split(prompt.Settings.Model ?? "");
        string?[] providers =
        [
            client.GetService<ChatClientMetadata>()?.ProviderName,
            model == options.ModelId ? prefix : null,
        ];
        return providers.OfType<string>().All(IsOpenAIHost);
    }

    private static ChatMessage AsSystem(Prompt prompt, ChatMessage developer)
    {
        if (developer.Contents.Any(content => content is DataContent or UriContent or HostedFileContent))
            throw new PromptException(
                prompt.Info.Id,
                $"Prompt '{prompt.Info.Id}' has media in a developer message. This service takes that as a system message, which holds only text. Move the media to a user message."
            );

        var system = developer.Clone();
        system.Role = ChatRole.System;
        return system;
    }

    // Anthropic refuses a blank system block. One can come from the caller's history, or mark an empty Dotprompt section.
    private static ChatMessage? WithoutBlankInstructions(ChatMessage message)
    {
        if (message.Role != ChatRole.System || !message.Contents.Any(IsBlank))
            return message;

        var copy = message.Clone();
        copy.Contents = message.Contents.Where(content => !IsBlank(content)).ToList();
        return copy.Contents.Count > 0 ? copy : null;
    }

    private static bool IsBlank(AIContent content) =>
        content is TextContent { RawRepresentation: null } text && string.IsNullOrWhiteSpace(text.Text);
}
