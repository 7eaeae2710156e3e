using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Benchmarks;

/// <summary>Answers at once: with its JSON, unless it has a text and no JSON is asked for. A stream comes four characters at a time.</summary>
internal sealed class InstantModel(string json, string text = null) : IChatClient
{
    private readonly ChatClientMetadata _metadata = new("instant");
    private readonly string[] _pieces = [.. json.Chunk(4).Select(piece => new string(piece))];

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    )
    {
        var reply = options?.ResponseFormat is ChatResponseFormatJson ? json : text ?? json;
        return Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, reply)));
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        foreach (var piece in _pieces)
            yield return new ChatResponseUpdate(ChatRole.Assistant, piece);
    }

    public object GetService(Type serviceType, object serviceKey = null) =>
        serviceType == typeof(ChatClientMetadata) ? _metadata : null;

    public void Dispose() { }
}
