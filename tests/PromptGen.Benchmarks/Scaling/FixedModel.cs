using Microsoft.Extensions.AI;

namespace PromptGen.Benchmarks.Scaling;

/// <summary>Gives one reply at once, or streams it in pieces of about a token.</summary>
internal sealed class FixedModel(string reply) : IChatClient
{
    private const int PieceLength = 4;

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
            .Chunk(PieceLength)
            .Select(piece => new ChatResponseUpdate(ChatRole.Assistant, new string(piece)))
            .ToAsyncEnumerable();

    public object GetService(Type serviceType, object serviceKey = null) => null;

    public void Dispose() { }
}
