using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Providers;

/// <summary>A test double that always gives one reply, and no finish reason.</summary>
internal sealed class ScriptedClient(string provider, string reply) : IChatClient
{
    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, reply)));

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    ) =>
        reply
            .Chunk(3)
            .Select(piece => new ChatResponseUpdate(ChatRole.Assistant, new string(piece)))
            .ToAsyncEnumerable();

    public object GetService(Type serviceType, object serviceKey = null) =>
        serviceType == typeof(ChatClientMetadata) ? new ChatClientMetadata(provider) : null;

    public void Dispose() { }
}
