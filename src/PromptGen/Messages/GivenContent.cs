using Microsoft.Extensions.AI;
using PromptGen.Values;

namespace PromptGen.Messages;

/// <summary>Makes messages and media from an input that was given as plain data.</summary>
internal sealed class GivenContent(string promptId, string input)
{
    /// <exception cref="PromptInputException">The value is no list of messages.</exception>
    public List<ChatMessage> ToMessages(object? value) =>
        [.. (value as IReadOnlyList<object?> ?? throw NoMessages()).Select(ToMessage)];

    /// <exception cref="PromptInputException">The value is no media.</exception>
    public AIContent? ToMedia(object? value) =>
        value switch
        {
            AIContent content => content,
            string url => At(url, mediaType: null),
            RecordValue media when media.FindLoose("url") is string url => At(
                url,
                media.FindLoose("contentType") as string
            ),
            _ => throw Fault("must be media: an AIContent, an address or a data: URI"),
        };

    private ChatMessage ToMessage(object? item)
    {
        if (item is not RecordValue message)
            return item as ChatMessage ?? throw NoMessages();

        var content = message.FindLoose("content") ?? message.FindLoose("text") ?? throw NoMessages();
        var media = AsList(message.FindLoose("media")).Select(ToMedia);
        return new ChatMessage(
            Roles.Find(message.FindLoose("role") as string) ?? throw NoMessages(),
            [.. AsList(content).Select(ToPart).Concat(media).OfType<AIContent>()]
        );
    }

    private static List<object?> AsList(object? value) => value as List<object?> ?? (value is null ? [] : [value]);

    private AIContent? ToPart(object? part) =>
        part switch
        {
            string text => new TextContent(text),
            RecordValue record when record.FindLoose("text") is string text => new TextContent(text),
            RecordValue record => ToMedia(
                record.FindLoose("media") ?? record.FindLoose("image_url") ?? throw NoMessages()
            ),
            _ => throw NoMessages(),
        };

    private AIContent? At(string url, string? mediaType) =>
        MediaContent.TryFrom(url, mediaType, out var content) ? content : throw MediaContent.NoAddress(promptId, input);

    private PromptInputException NoMessages() =>
        Fault($"must be a list of messages, each with a 'role' ({Roles.Known}) and a 'text' or 'content'");

    private PromptInputException Fault(string problem) => new(promptId, input, "type", $"input '{input}' {problem}.");
}
