using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Replies;

namespace PromptGen.Requests;

/// <returns>Null, or why <paramref name="value"/> has none.</returns>
internal delegate ReplyFault? ReplyReading<T>(string reply, out T value);

/// <summary>Decides whether a response is an answer, and else whether the model is told what was wrong and asked again.</summary>
internal sealed class ReplyJudge<T>(ReplyReading<T> read, int retries, Func<T, string?>? validate = null)
{
    /// <returns>The result, or null if the run has a new request to send.</returns>
    /// <exception cref="PromptOutputException">There is no result, and no further attempt.</exception>
    public PromptResult<T>? Judge(PromptRun run, ChatResponse response, bool mayRetry)
    {
        var reply = ResponseEnding.TextOf(response);
        if (ResponseEnding.FaultOf(response) is { } ending)
            throw run.Failure(ending, reply);

        var fault = read(reply, out var value) ?? Objection(value);
        if (fault is null)
        {
            response.Usage = run.Usage;
            return new PromptResult<T>(value, response);
        }

        if (!mayRetry || run.Attempts > retries || fault.Reason == PromptOutputReason.TooLong)
            throw run.Failure(fault, reply);

        run.Continue(
            response,
            $"Your reply {fault.Predicate} {fault.Advice}".TrimEnd() + " Reply again with only the corrected JSON."
        );
        return null;
    }

    private ReplyFault? Objection(T value) =>
        validate?.Invoke(value) is { } objection ? new ReplyFault(PromptOutputReason.Rejected, objection) : null;
}

/// <summary>The judges for a caller that does not know the prompt's class.</summary>
internal static class ReplyJudge
{
    public const int UsualRetries = 1;

    public static ReplyJudge<string> OfText { get; } = new(TextReply.Read, retries: 0);

    public static ReplyJudge<JsonElement> OfJson(Prompt prompt) => new(prompt.ReadAsJson, UsualRetries);
}
