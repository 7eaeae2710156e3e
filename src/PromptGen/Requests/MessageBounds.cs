using Microsoft.Extensions.AI;

namespace PromptGen.Requests;

/// <summary>Says where, among the updates of a response, text stops belonging to the text before it.</summary>
internal sealed class MessageBounds
{
    private string? _messageId;

    /// <summary>The model's own words in an update. Reasoning that the client has set apart is no text.</summary>
    public static string TextOf(ChatResponseUpdate update) => update.Role == ChatRole.Tool ? "" : update.Text;

    public static bool UsesTool(ChatResponseUpdate update) =>
        update.Role == ChatRole.Tool
        || update.Contents.Any(content =>
            content is FunctionCallContent { InformationalOnly: false } or FunctionResultContent
        );

    public bool StartsMessage(ChatResponseUpdate update)
    {
        if (update.MessageId is not { Length: > 0 } id)
            return false;

        var isNew = _messageId is not null && _messageId != id;
        _messageId = id;
        return isNew;
    }
}
