using Microsoft.Extensions.AI;

namespace NativeAot;

/// <summary>Stands in for a model: it replies with the given pieces, whatever it is asked.</summary>
internal sealed class ScriptedModel(params string[] pieces) : IChatClient
{
    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => GetStreamingResponseAsync(messages, options, cancellationToken).ToChatResponseAsync(cancellationToken);

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => pieces.Select(piece => new ChatResponseUpdate(ChatRole.Assistant, piece)).ToAsyncEnumerable();

    public object? GetService(Type serviceType, object? serviceKey = null) => null;

    public void Dispose() { }
}
