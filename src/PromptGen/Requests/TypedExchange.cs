using System.Diagnostics;
using Microsoft.Extensions.AI;
using PromptGen.Replies;

namespace PromptGen.Requests;

/// <returns>Null, or why <paramref name="value"/> has none.</returns>
internal delegate ReplyFault? ReplyReading<T>(string reply, out T value);

/// <summary>Asks a model until it gives a valid reply, telling it each time what was wrong.</summary>
internal sealed class TypedExchange<T>(Prompt prompt, ReplyReading<T> read, int retries, Func<T, string?>? validate)
{
    private readonly List<UsageDetails?> _earlierUsage = [];

    public async Task<PromptResult<T>> RunAsync(
        IChatClient client,
        ChatRequest request,
        Activity? activity,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            StartAttempt(activity, cancellation);
            var response = await client
                .GetResponseAsync(request.Messages, request.Options, cancellation)
                .ConfigureAwait(false);
            if (Judge(response, ref request, mayRetry: true) is { } result)
                return result;
        }
    }

    public void StartAttempt(Activity? activity, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        activity?.SetTag("promptgen.attempts", _earlierUsage.Count + 1);
    }

    /// <returns>The result, or null if <paramref name="request"/> has become the one to send next.</returns>
    /// <exception cref="PromptOutputException">There is no result, and no further attempt.</exception>
    public PromptResult<T>? Judge(ChatResponse response, ref ChatRequest request, bool mayRetry)
    {
        var reply = ResponseEnding.TextOf(response);
        if (ResponseEnding.FaultOf(response) is { } ending)
            throw new PromptOutputException(prompt.Info.Id, ending, reply);

        var fault = read(reply, out var value) ?? Objection(value);
        if (fault is null)
        {
            response.Usage = Total(_earlierUsage, response.Usage);
            return new PromptResult<T>(value, response);
        }

        if (!mayRetry || _earlierUsage.Count == retries || fault.Reason == PromptOutputReason.TooLong)
            throw new PromptOutputException(prompt.Info.Id, fault, reply);

        _earlierUsage.Add(response.Usage);
        request = request.Continued(
            response,
            $"Your reply {fault.Predicate} Reply again with only the corrected JSON."
        );
        return null;
    }

    private static UsageDetails? Total(List<UsageDetails?> earlier, UsageDetails? last)
    {
        if (earlier.TrueForAll(usage => usage is null))
            return last;

        var total = new UsageDetails();
        foreach (var usage in earlier.Append(last).OfType<UsageDetails>())
            total.Add(usage);
        return total;
    }

    private ReplyFault? Objection(T value) =>
        validate?.Invoke(value) is { } objection ? new ReplyFault(PromptOutputReason.Rejected, objection) : null;
}
