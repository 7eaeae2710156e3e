using System.Diagnostics;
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
        _run.StreamAsync<AnswerUpdate>(prompt.Info.OutputSchema is null ? ReadTextAsync : ReadJsonAsync, cancellation);

    private async IAsyncEnumerable<AnswerUpdate> ReadJsonAsync(
        IChatClient model,
        ChatRequest request,
        Activity? activity,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var exchange = new StreamedExchange<JsonElement>(prompt, prompt.ReadAsJson);
        var due = 0L;
        await foreach (var partial in exchange.RunAsync(model, request, activity, cancellation))
        {
            if (partial.Time < due)
                continue;

            var json = partial.ToString();
            due = (long)partial.Time + (json.Length / SnapshotsPerDoubling);
            yield return new AnswerUpdate { PartialJson = json };
        }

        yield return new AnswerUpdate { Result = new Answer(exchange.Result!.Value, null) };
    }

    private async IAsyncEnumerable<AnswerUpdate> ReadTextAsync(
        IChatClient model,
        ChatRequest request,
        Activity? activity,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // What a model says before it calls a tool is no answer, and only the end shows that no call follows.
        var isHeld = request.Options is { Tools.Count: > 0, ToolMode: not NoneChatToolMode };
        var updates = new List<ChatResponseUpdate>();
        var shown = new StringBuilder();
        var half = "";
        var reasoning = new OpeningReasoning();
        var arriving = model.GetStreamingResponseAsync(request.Messages, request.Options, cancellation);
        await foreach (var update in arriving.WithCancellation(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            updates.Add(update);
            isHeld |= MessageBounds.UsesTool(update);
            if (isHeld)
                continue;

            (var delta, half) = WithoutLastHalf(half + reasoning.Pass(MessageBounds.TextOf(update)));
            shown.Append(delta);
            if (delta.Length > 0)
                yield return new AnswerUpdate { Text = delta };
        }

        var text = Checked(updates.ToChatResponse(), shown.ToString());
        if (text.Length > shown.Length)
            yield return new AnswerUpdate { Text = text.Substring(shown.Length) };
        yield return new AnswerUpdate { Result = new Answer(null, text) };
    }

    private static (string Whole, string Half) WithoutLastHalf(string text) =>
        text.Length > 0 && char.IsHighSurrogate(text[text.Length - 1])
            ? (text.Substring(0, text.Length - 1), text.Substring(text.Length - 1))
            : (text, "");

    private string Checked(ChatResponse response, string shown)
    {
        var text = Answer.TextOf(prompt, response);
        return text.StartsWith(shown, StringComparison.Ordinal)
            ? text
            : throw new PromptOutputException(prompt.Info.Id, Contradiction, text);
    }
}
