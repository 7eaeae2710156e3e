using Microsoft.Extensions.AI;

namespace SupportAgent;

/// <summary>No model at all: it always gives one reply, so that the sample runs without a key.</summary>
internal sealed class ScriptedModel : IChatClient
{
    private const string Reply = """
        {"topic": "returns", "answer": "Yes, within 30 days.", "claims": [{"source": "returns", "quote": "return any item within 30 days"}]}
        """;

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, Reply)));

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => throw new NotSupportedException("The script does not stream.");

    public object? GetService(Type serviceType, object? serviceKey = null) => null;

    public void Dispose() { }
}
