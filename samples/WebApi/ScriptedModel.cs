using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace WebApi;

/// <summary>Stands in for a model, so that the sample runs with no key. It repeats what it is sent, and says that it is scripted.</summary>
internal sealed class ScriptedModel : IChatClient
{
    private const string Triage = """{"urgency": 3, "team": "billing", "summary": "[scripted] No model read this."}""";

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, ReplyTo(messages, options))));

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        foreach (var piece in ReplyTo(messages, options).Chunk(12))
        {
            await Task.Delay(20, cancellationToken);
            yield return new ChatResponseUpdate(ChatRole.Assistant, new string(piece));
        }
    }

    public object? GetService(Type serviceType, object? serviceKey = null) => null;

    public void Dispose() { }

    private static string ReplyTo(IEnumerable<ChatMessage> messages, ChatOptions? options)
    {
        var said = messages.Where(message => message.Role == ChatRole.User).Select(message => message.Text.Trim());
        return options?.ResponseFormat is ChatResponseFormatJson
            ? Triage
            : $"[scripted] You said: {string.Join(" | ", said)}";
    }
}
