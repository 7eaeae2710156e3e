using Microsoft.Extensions.AI;

namespace SupportTriage.Tests;

internal sealed class FixedModel(string reply) : IChatClient
{
    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options,
        CancellationToken cancellationToken
    ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, reply)));

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    public object GetService(Type serviceType, object serviceKey) => null;

    public void Dispose() { }
}
