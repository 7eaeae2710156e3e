using Microsoft.Extensions.AI;
using PromptGen.Clients;
using PromptGen.Shared;

namespace PromptGen.Requests;

/// <summary>What one call of a client is given.</summary>
internal sealed record ChatRequest(IList<ChatMessage> Messages, ChatOptions Options)
{
    /// <summary>The request that carries the conversation on after a response, with one more user message.</summary>
    public ChatRequest Continued(IChatClient client, ChatResponse response, string feedback)
    {
        // A client that hides its provider may send the next request to another, which has stored nothing.
        var mayChangeService =
            KnownClients.ApiOf(client) is null
            && response.ConversationId?.StartsWith("resp_", StringComparison.Ordinal) == true;
        var options = Options.Clone();
        options.ConversationId = mayChangeService && Options.ConversationId is null ? null : response.ConversationId;

        // A tool may have acted on the world, and its result is in the conversation already.
        if (response.Messages.Any(message => message.Contents.Any(content => content is ToolResultContent)))
            options.ToolMode = ChatToolMode.None;

        // A service that stores the conversation says so with an id, and has every message but the new one.
        IEnumerable<ChatMessage> earlier = options.ConversationId is null
            ? Messages.Concat(response.Messages.Where(SaysSomething))
            : [];
        return new ChatRequest([.. earlier, new ChatMessage(ChatRole.User, feedback)], options);
    }

    /// <summary>The request without tools, where the client could not tell the model to leave them alone.</summary>
    /// <exception cref="PromptException">The client would send another seed.</exception>
    public ChatRequest For(IChatClient client, string promptId)
    {
        if (Options is { ToolMode: NoneChatToolMode, Tools.Count: > 0 } && KnownClients.ApiOf(client) == ChatApi.Ollama)
            Options.Tools = null;

        if (
            Options.Seed is < int.MinValue or > int.MaxValue
            && KnownClients.ApiOf(client) is ChatApi.Gemini or ChatApi.Ollama
        )
            throw new PromptException(
                promptId,
                $"Prompt '{promptId}' has the seed {Options.Seed}, and this client sends only 32 bits of it. Choose a smaller one."
            );

        return this;
    }

    // Services refuse an empty message.
    private static bool SaysSomething(ChatMessage message) =>
        !string.IsNullOrWhiteSpace(message.Text)
        || message.Contents.Any(content => content is not (TextContent or TextReasoningContent or UsageContent));
}
