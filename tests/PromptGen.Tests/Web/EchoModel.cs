using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Web;

/// <summary>Answers with the last message, streamed three characters at a time.</summary>
internal sealed class EchoModel : IChatClient
{
    public ConcurrentQueue<List<ChatMessage>> Requests { get; } = [];

    /// <summary>The reply, in place of the last message.</summary>
    public string Reply { get; set; }

    /// <summary>Runs with the reply before it is given, or after its first piece if it is streamed.</summary>
    public Func<string, CancellationToken, Task> Midway { get; set; } = (_, _) => Task.CompletedTask;

    public async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        CancellationToken cancellationToken = default
    )
    {
        var reply = ReplyTo([.. messages]);
        await Midway(reply, cancellationToken);
        return new ChatResponse(new ChatMessage(ChatRole.Assistant, reply));
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var reply = ReplyTo([.. messages]);
        foreach (var (index, piece) in reply.Chunk(3).DefaultIfEmpty([]).Index())
        {
            yield return new ChatResponseUpdate(ChatRole.Assistant, new string(piece));
            if (index == 0)
                await Midway(reply, cancellationToken);
            await Task.Yield();
        }
    }

    public object GetService(Type serviceType, object serviceKey = null) => null;

    public void Dispose() { }

    private string ReplyTo(List<ChatMessage> messages)
    {
        Requests.Enqueue(messages);
        return Reply ?? messages[^1].Text;
    }
}
