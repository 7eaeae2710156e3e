using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>A stretch of a message's text, and where it came from.</summary>
internal readonly record struct TextRun(string Text, bool IsValue, string? Origin);

/// <summary>Text or other content within a message.</summary>
internal sealed record MessagePart(List<TextRun> Runs, AIContent? Content = null, string? Section = null);

/// <summary>A message that still knows which of its text is a value. <paramref name="Given"/> is set for one that the caller passed in.</summary>
internal sealed record MessageDraft(ChatRole Role, List<MessagePart> Parts, ChatMessage? Given = null)
{
    public static List<ChatMessage> ToMessages(List<MessageDraft> drafts) =>
        BlankText
            .Remove(drafts)
            .ConvertAll(draft => draft.Given ?? new ChatMessage(draft.Role, draft.Parts.ConvertAll(ToContent)));

    private static AIContent ToContent(MessagePart part) =>
        part.Content
        ?? new TextContent(string.Concat(part.Runs.Select(run => run.Text)))
        {
            AdditionalProperties = part.Section is null ? null : new() { ["purpose"] = part.Section },
        };
}
