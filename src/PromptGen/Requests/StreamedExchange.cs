using System.Runtime.CompilerServices;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Streaming;

namespace PromptGen.Requests;

/// <summary>Streams a typed reply. A bad one is asked for again only if none of it has been shown.</summary>
internal sealed class StreamedExchange<T>(PromptRun run, ReplyJudge<T> judge)
{
    private static readonly ReplyFault Contradiction = new(
        PromptOutputReason.Ambiguous,
        "the JSON that was streamed turned out not to be its answer, so discard the partial values"
    );

    private readonly OutputSchema _schema = run.Prompt.Output!;
    private volatile bool _isWatched = true;

    /// <summary>Set once the partial values have run out.</summary>
    public PromptResult<T>? Result { get; private set; }

    /// <summary>Says that nobody will see further partial values.</summary>
    public void StopShowing() => _isWatched = false;

    public async IAsyncEnumerable<PartialValue> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        // What carries on the prompt's own JSON is no value by itself, so it is shown only when it is whole.
        var showsParts = Prefill.Of(run.Request.Messages) is null;
        while (true)
        {
            var reader = new PartialReader(_schema);
            var stream = new ResponseStream(run, cancellation);
            await using (stream.ConfigureAwait(false))
            {
                while (await stream.MoveNextAsync().ConfigureAwait(false))
                {
                    if (stream.StartsMessage || stream.UsesTool)
                        reader = AfterBreak(reader);
                    if (_isWatched && showsParts && !stream.UsesTool && reader.Read(stream.Text) is { } partial)
                        yield return partial;
                }
            }

            var response = stream.ToResponse();
            if (judge.Judge(run, response, mayRetry: reader.Shown is null) is not { } result)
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

        run.Prompt.FindAnswer(reply, out var answer);
        var whole = PartialReader.Whole(_schema, answer.Json);
        if (shown is not null && !shown.IsPartOf(whole))
            throw run.Failure(Contradiction, reply);

        return shown is not null && whole.IsPartOf(shown) ? null : PartialValue.Of(whole, int.MaxValue);
    }
}
