using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Messages;

namespace PromptGen.Budgeting;

/// <summary>Keeps the rendering that a budget has counted, so that the call need not make it again.</summary>
internal sealed class CountedRequest(Prompt counted, Conversation conversation) : IRenderer
{
    private readonly string? _text = counted.Source.Format == PromptFormat.Text ? conversation.Messages[0].Text : null;

    /// <summary>The caller may change the messages that it gets, so only the first gets these.</summary>
    private Conversation? _unused = conversation;

    public static Conversation RenderAnew(Prompt prompt) =>
        prompt.Call.Override?.ToConversation(prompt) ?? prompt.OwnConversation();

    public string Render(Prompt prompt) => _text ?? Transcript.Of(ToConversation(prompt));

    public Conversation ToConversation(Prompt prompt) => Interlocked.Exchange(ref _unused, null) ?? RenderAnew(prompt);
}
