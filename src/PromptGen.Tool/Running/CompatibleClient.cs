using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using OpenAI.Chat;
using ChatMessage = Microsoft.Extensions.AI.ChatMessage;

namespace PromptGen.Tool.Running;

/// <summary>OpenAI's client, under the name of the provider that it calls, and with the failures that its stream leaves out.</summary>
internal sealed class CompatibleClient(IChatClient openAI, string provider) : DelegatingChatClient(openAI)
{
    public override object? GetService(Type serviceType, object? serviceKey = null) =>
        serviceType == typeof(ChatClientMetadata)
            ? new ChatClientMetadata(provider)
            : base.GetService(serviceType, serviceKey);

    public override async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var refusal = "";
        await foreach (var update in base.GetStreamingResponseAsync(messages, options, cancellationToken))
        {
            if (update.RawRepresentation is StreamingChatCompletionUpdate chunk)
            {
                refusal += chunk.RefusalUpdate;
                if (ErrorOf(chunk) is { } error)
                    update.Contents.Add(new ErrorContent(error));
            }

            yield return update;
        }

        if (refusal.Length > 0)
            yield return new ChatResponseUpdate(
                ChatRole.Assistant,
                [new ErrorContent(refusal) { ErrorCode = "Refusal" }]
            );
    }

    // A service that fails after it has sent its status says so in a chunk, and only Patch holds a chunk's unknown fields.
#pragma warning disable SCME0001
    private static string? ErrorOf(StreamingChatCompletionUpdate chunk) =>
        chunk.Patch.TryGetJson("$.error"u8, out var error) && !error.Span.SequenceEqual("null"u8)
            ? System.Text.Encoding.UTF8.GetString(error.Span)
            : null;
#pragma warning restore SCME0001
}
