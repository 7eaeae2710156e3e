using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Streaming;

namespace PromptGen.Requests;

/// <summary>Streams a typed reply. A bad one is asked for again only if none of it has been shown.</summary>
internal sealed class StreamedExchange<T>(Prompt prompt, ReplyReading<T> read)
{
    private const int Retries = 1;

    private static readonly ReplyFault Contradiction = new(
        PromptOutputReason.Ambiguous,
        "the JSON that was streamed turned out not to be its answer, so discard the partial values"
    );

    private readonly OutputSchema _schema = prompt.Output!;
    private volatile bool _isWatched = true;

    /// <summary>Set once the partial values have run out.</summary>
    public PromptResult<T>? Result { get; private set; }

    /// <summary>Says that nobody will see further partial values.</summary>
    public void StopShowing() => _isWatched = false;

    public async IAsyncEnumerable<PartialValue> RunAsync(
        IChatClient client,
        ChatRequest request,
        Activity? activity,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var exchange = new TypedExchange<T>(prompt, read, Retries, validate: null);
        while (true)
        {
            exchange.StartAttempt(activity, cancellation);
            var reader = new PartialReader(_schema);
            var bounds = new MessageBounds();
            var updates = new List<ChatResponseUpdate>();
            var arriving = client.GetStreamingResponseAsync(request.Messages, request.Options, cancellation);
            await foreach (var update in arriving.WithCancellation(cancellation).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                updates.Add(update);
                var usesTool = MessageBounds.UsesTool(update);
                if (bounds.StartsMessage(update) || usesTool)
                    reader = AfterBreak(reader);
                if (_isWatched && !usesTool && reader.Read(MessageBounds.TextOf(update)) is { } partial)
                    yield return partial;
            }

            var response = updates.ToChatResponse();
            if (exchange.Judge(response, ref request, mayRetry: reader.Shown is null) is not { } result)
                continue;

            var rest = Remainder(reader.Shown, ResponseEnding.TextOf(response));
            Result = result;
            if (rest is not null)
                yield return rest;
            yield break;
        }
    }

    private PartialReader AfterBreak(PartialReader reader)
    {
        reader.Stop();
        return reader.Shown is null ? new PartialReader(_schema) : reader;
    }

    /// <summary>The whole answer as a last partial value, or null if it would add nothing.</summary>
    /// <exception cref="PromptOutputException">The answer lacks something that was shown.</exception>
    private PartialValue? Remainder(ShownValue? shown, string reply)
    {
        if (shown is null && !_isWatched)
            return null;

        ReplyReader.Read(_schema, reply, out var answer);
        var whole = PartialReader.Whole(_schema, answer.Json);
        if (shown is not null && !shown.IsPartOf(whole))
            throw new PromptOutputException(prompt.Info.Id, Contradiction, reply);

        return shown is not null && whole.IsPartOf(shown) ? null : PartialValue.Of(whole, int.MaxValue);
    }
}
