using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>A stretch of a message's text, and where it came from.</summary>
internal readonly record struct TextRun(string Text, bool IsValue, string? Origin);

/// <summary>
/// A part of a template's message that is more than plain text, until its <see cref="Conversation"/> is finished. Plain
/// text is a <see cref="TextContent"/> from the start.
/// </summary>
internal sealed class MessagePart(string text) : AIContent
{
    public string Text { get; set; } = text;

    /// <summary>The caller's own content, in place of text.</summary>
    public AIContent? Media { get; init; }

    public string? Section { get; init; }

    /// <summary>Set where the text is a call's arguments or its result.</summary>
    public ToolMark? Tool { get; set; }

    /// <summary>The text by where it came from, if the conversation was traced.</summary>
    public IReadOnlyList<TextRun> Runs { get; init; } = [];

    /// <summary>Any part of a template's message in this form.</summary>
    public static MessagePart Of(AIContent part) => part as MessagePart ?? new MessagePart(((TextContent)part).Text);

    public AIContent ToContent() =>
        Media
        ?? Tool?.ToContent(Text)
        ?? new TextContent(Text) { AdditionalProperties = Section is null ? null : new() { ["purpose"] = Section } };
}
