using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>A stretch of a message's text, and where it came from.</summary>
internal readonly record struct TextRun(string Text, bool IsValue, string? Origin);

/// <summary>Text or other content within a message.</summary>
internal sealed record MessagePart(List<TextRun> Runs, AIContent? Content = null, string? Section = null)
{
    /// <summary>Set where the text is a call's arguments or its result.</summary>
    public ToolMark? Tool { get; init; }

    public string Text => string.Concat(Runs.Select(run => run.Text));
}

/// <summary>A message that still knows which of its text is a value. <paramref name="Given"/> is set for one that the caller passed in.</summary>
internal sealed record MessageDraft(ChatRole Role, List<MessagePart> Parts, ChatMessage? Given = null)
{
    /// <summary>Whether a value chose the role, and not the template's own text.</summary>
    public bool RoleIsValue { get; init; }

    public bool HasToolPart => Parts.Exists(part => part.Tool is not null);

    /// <summary>What <see cref="MessageBuilder"/> would have made of the messages that generated code has made.</summary>
    public static List<MessageDraft> Of(List<ChatMessage> messages, PromptFormat format) =>
        messages
            .FindAll(message => format != PromptFormat.Dotprompt || !string.IsNullOrWhiteSpace(message.Text))
            .ConvertAll(message => new MessageDraft(
                message.Role,
                [new MessagePart([new TextRun(message.Text, IsValue: true, Origin: null)])]
            ));

    /// <summary>The drafts as they are sent.</summary>
    public static List<MessageDraft> Settle(List<MessageDraft> drafts) =>
        ToolCallIds.MakeDistinct(BlankText.Remove(drafts));

    public static List<ChatMessage> ToMessages(List<MessageDraft> drafts) =>
        Settle(drafts)
            .ConvertAll(draft => draft.Given ?? new ChatMessage(draft.Role, draft.Parts.ConvertAll(ToContent)));

    private static AIContent ToContent(MessagePart part) =>
        part.Content
        ?? part.Tool?.ToContent(part.Text)
        ?? new TextContent(part.Text)
        {
            AdditionalProperties = part.Section is null ? null : new() { ["purpose"] = part.Section },
        };
}
