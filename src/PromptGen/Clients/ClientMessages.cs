using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Shared;

namespace PromptGen.Clients;

/// <summary>Fits a prompt's messages to the client that sends them. Messages are copied, never changed.</summary>
/// <param name="promptId">The prompt that they came from.</param>
/// <param name="api">What the client calls, if that is known.</param>
/// <param name="knowsDeveloperRole">Whether the service has that role.</param>
internal sealed class ClientMessages(string promptId, ChatApi? api, bool knowsDeveloperRole)
{
    public static bool SuitsEveryClient(ChatMessage message) =>
        message.Role != Roles.Developer
        && message.Role != ChatRole.Tool
        && message.Contents is [TextContent only]
        && !IsBlank(only);

    /// <exception cref="PromptException">The client would leave a part of them out.</exception>
    public List<ChatMessage> Fit(IEnumerable<ChatMessage> messages)
    {
        var fitted = messages.Select(InKnownRole).Select(WithoutBlankInstructions).OfType<ChatMessage>().ToList();
        if (api is not { } known)
            return fitted;

        foreach (var message in fitted)
            RefuseDroppedContent(known, message);

        if (known is ChatApi.Anthropic or ChatApi.Ollama)
            RefuseDroppedTurn(fitted);

        return fitted;
    }

    private static bool IsBlank(AIContent content) =>
        content is TextContent { RawRepresentation: null } text && string.IsNullOrWhiteSpace(text.Text);

    // Anthropic refuses a blank system block. One can come from the caller's history, or mark an empty Dotprompt section.
    private static ChatMessage? WithoutBlankInstructions(ChatMessage message)
    {
        if (message.Role != ChatRole.System || !message.Contents.Any(IsBlank))
            return message;

        var copy = message.Clone();
        copy.Contents = message.Contents.Where(content => !IsBlank(content)).ToList();
        return copy.Contents.Count > 0 ? copy : null;
    }

    private ChatMessage InKnownRole(ChatMessage message)
    {
        if (message.Role != Roles.Developer || knowsDeveloperRole)
            return message;
        if (message.Contents.Any(content => content is DataContent or UriContent or HostedFileContent))
            throw Refusal(
                "media in a developer message. This service takes that as a system message, which holds only text. Move the media to a user message."
            );

        var system = message.Clone();
        system.Role = ChatRole.System;
        return system;
    }

    private void RefuseDroppedContent(ChatApi known, ChatMessage message)
    {
        var media = ClientMedia.Of(known, message.Role);
        if (message.Contents.Select(media.LeftOut).OfType<string>().FirstOrDefault() is { } dropped)
            throw Refusal($"{dropped}, which this client leaves out. It sends {media.Sent}.");

        var isOpenAI = known is ChatApi.OpenAIChat or ChatApi.OpenAIResponses;
        if (
            isOpenAI
            && message.Role == ChatRole.Tool
            && message.Contents.Any(part => part is TextContent or DataContent or UriContent)
        )
            throw Refusal("a tool message that answers no call, which this client leaves out. Make it a user message.");
        if (
            isOpenAI
            && message.Role == ChatRole.User
            && message.Contents.Any(part => part is FunctionResultContent { RawRepresentation: null })
        )
            throw Refusal("a tool's result in a user message, which this client leaves out. Give it the role 'tool'.");
    }

    // The model would carry on the assistant's last words.
    private void RefuseDroppedTurn(List<ChatMessage> messages)
    {
        if (
            messages is not [.., var before, var last]
            || before.Role != ChatRole.Assistant
            || last.Role != ChatRole.User
            || !last.Contents.All(IsBlank)
        )
            return;

        var inputs = MessageNotes.EmptyInputsOf(last);
        var cause = inputs.Length == 0 ? "the last message" : $"input '{string.Join("' or '", inputs)}'";
        throw new PromptInputException(
            promptId,
            inputs.FirstOrDefault() ?? "messages",
            "required",
            $"{cause} is empty. This client leaves an empty turn out, and the model would carry on the assistant's last words."
        );
    }

    private PromptException Refusal(string what) => new(promptId, $"Prompt '{promptId}' has {what}");
}
