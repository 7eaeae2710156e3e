using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Benchmarks;

/// <summary>Answers at once: with its JSON where that is asked for, and in a stream four characters at a time.</summary>
internal sealed class InstantModel(string json) : IChatClient
{
    private readonly ChatClientMetadata _metadata = new("instant");
    private readonly string[] _pieces = [.. json.Chunk(4).Select(piece => new string(piece))];

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    )
    {
        // Semantic Kernel passes the format on as a setting of its own.
        var wantsJson =
            options?.ResponseFormat is ChatResponseFormatJson
            || options?.AdditionalProperties?.ContainsKey("response_format") == true;
        var reply = wantsJson ? json : "We are sorry about that. One of the payments is on its way back to you.";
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
