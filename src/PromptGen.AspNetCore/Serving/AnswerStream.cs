using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Replies;
using PromptGen.Requests;

namespace PromptGen.AspNetCore.Serving;

/// <summary>A streamed reply, for a caller that does not know the prompt's class. It renders at once, so a fault of the prompt is thrown by the constructor.</summary>
internal sealed class AnswerStream(IChatClient client, Prompt prompt, ChatOptions? options)
{
    /// <summary>A snapshot waits until the reply has grown by this fraction of the last one, so that their sum is linear in the reply.</summary>
    private const int SnapshotsPerDoubling = 16;

    private static readonly ReplyFault Contradiction = new(
        PromptOutputReason.Ambiguous,
        "the text that was streamed turned out not to be its answer"
    );

    private readonly PromptRun _run = new(client, prompt, options);

    /// <exception cref="PromptOutputException">The response ended badly, or its reply does not fit.</exception>
    public IAsyncEnumerable<AnswerUpdate> ReadAsync(CancellationToken cancellation) =>
        _run.TraceAsync<AnswerUpdate>(prompt.Output is null ? ReadTextAsync : ReadJsonAsync, cancellation);

    private async IAsyncEnumerable<AnswerUpdate> ReadJsonAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var exchange = new StreamedExchange<JsonElement>(_run, ReplyJudge.OfJson(prompt));
        var due = 0L;
        await foreach (var partial in exchange.ReadAsync(cancellation))
        {
            if (partial.Time < due)
                continue;

            var json = partial.ToString();
            due = (long)partial.Time + (json.Length / SnapshotsPerDoubling);
            yield return new AnswerUpdate { PartialJson = json };
        }

        yield return new AnswerUpdate { Result = new Answer(exchange.Result!.Value, null) };
    }

    private async IAsyncEnumerable<AnswerUpdate> ReadTextAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        // What a model says before it calls a tool is no answer, and only the end shows that no call follows.
        var isHeld = _run.Request.Options is { Tools.Count: > 0, ToolMode: not NoneChatToolMode };
        var shown = new StringBuilder();
        var half = "";
        var reasoning = new OpeningReasoning();
        await using var stream = new ResponseStream(_run, cancellation);
        while (await stream.MoveNextAsync())
        {
            isHeld |= stream.UsesTool;
            if (isHeld)
                continue;

            (var delta, half) = WithoutLastHalf(half + reasoning.Pass(stream.Text));
            shown.Append(delta);
            if (delta.Length > 0)
                yield return new AnswerUpdate { Text = delta };
        }

        var result = ReplyJudge.OfText.Judge(_run, stream.ToResponse(), mayRetry: false)!;
        if (Unshown(result, shown.ToString()) is { Length: > 0 } rest)
            yield return new AnswerUpdate { Text = rest };

        yield return new AnswerUpdate { Result = new Answer(null, result.Value) };
    }

    private static (string Whole, string Half) WithoutLastHalf(string text) =>
        text.Length > 0 && char.IsHighSurrogate(text[text.Length - 1])
            ? (text.Substring(0, text.Length - 1), text.Substring(text.Length - 1))
            : (text, "");

    /// <summary>What the answer has beyond the text that was streamed.</summary>
    private string Unshown(PromptResult<string> result, string shown)
    {
        if (result.Value.StartsWith(shown, StringComparison.Ordinal))
            return result.Value[shown.Length..];

        // Only a lone closing tag can show, too late, that streamed text was reasoning. The result is right all the same.
        var reply = ResponseEnding.TextOf(result.Response);
        return reply.StartsWith(shown, StringComparison.Ordinal) ? "" : throw _run.Failure(Contradiction, result.Value);
    }
}
