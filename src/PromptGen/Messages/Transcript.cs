using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>A conversation as text, for logs and people.</summary>
internal static class Transcript
{
    public static string Of(Conversation conversation) => Of(conversation.Settled().Messages);

    public static string Of(IEnumerable<ChatMessage> messages) =>
        string.Join(
            "\n",
            messages.Select(message => $"{message.Role}:\n{string.Join("\n", message.Contents.Select(Describe))}\n")
        );

    public static string Describe(AIContent content) =>
        content switch
        {
            TextContent text => text.Text,
            MessagePart { Media: { } media } => Describe(media),
            MessagePart part => part.Tool is { } mark ? $"{mark.Line}\n{part.Text}" : part.Text,
            UriContent link => $"[{link.MediaType}: {link.Uri.OriginalString}]",
            DataContent data => $"[{data.MediaType}: {data.Data.Length} bytes]",
            FunctionCallContent call => $"[call of {call.Name}]",
            FunctionResultContent result => $"[result: {result.Result}]",
            _ => $"[{content.GetType().Name}]",
        };
}
