using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Streaming;

/// <summary>Streams one scripted response for each request, and the last one again after that.</summary>
internal sealed class PiecewiseModel(params IEnumerable<ChatResponseUpdate>[] responses) : IChatClient
{
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public List<ChatOptions> Requests { get; } = [];

    /// <summary>Whether a response waits for cancellation in place of ending.</summary>
    public bool Hangs { get; init; }

    /// <summary>Completes when the first response has been let go of.</summary>
    public Task Closed => _closed.Task;

    public static PiecewiseModel Saying(params IEnumerable<string> pieces) => new(Updates(pieces));

    public static ChatResponseUpdate[] Updates(params IEnumerable<string> pieces) =>
        [.. pieces.Select(piece => new ChatResponseUpdate(ChatRole.Assistant, piece))];

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        Requests.Add(options);
        try
        {
            foreach (var update in responses[Math.Min(Requests.Count, responses.Length) - 1])
                yield return update;
            if (Hangs)
                await Task.Delay(Timeout.Infinite, cancellationToken);
        }
        finally
        {
            _closed.TrySetResult();
        }
    }

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    ) => throw new NotSupportedException();

    public object GetService(Type serviceType, object serviceKey = null) => null;

    public void Dispose() { }
}
