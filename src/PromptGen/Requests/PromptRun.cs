using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Requests;

/// <summary>One call of a model, retries included. The request is made at once, so that a bad prompt fails before anything is sent.</summary>
internal sealed class PromptRun
{
    private static readonly ActivitySource Activities = new("PromptGen");

    private readonly IChatClient _client;
    private readonly PromptInfo _info;
    private readonly IList<ChatMessage> _messages;
    private readonly ChatOptions _options;

    public PromptRun(IChatClient client, Prompt prompt, ChatOptions? options)
    {
        _client = client ?? throw new ArgumentNullException(nameof(client));
        _info = (prompt ?? throw new ArgumentNullException(nameof(prompt))).Info;
        _messages = prompt.ToMessages();
        _options = ChatOptionsBuilder.Merge(prompt, options);
    }

    public Task<ChatResponse> SendAsync(CancellationToken cancellation) =>
        TraceAsync(_ => _client.GetResponseAsync(_messages, _options, cancellation));

    public Task<PromptResult<T>> SendAsync<T>(Func<string, T> parse, int retries, CancellationToken cancellation) =>
        TraceAsync(async activity =>
        {
            var messages = _messages;
            for (var attempt = 0; ; attempt++)
            {
                cancellation.ThrowIfCancellationRequested();
                activity?.SetTag("promptgen.attempts", attempt + 1);
                var response = await _client.GetResponseAsync(messages, _options, cancellation).ConfigureAwait(false);

                // After tool calls a response holds several messages, and the answer is the last.
                var last = response.Messages.LastOrDefault();
                var reply = last?.Text ?? "";
                try
                {
                    return new PromptResult<T>(parse(reply), response);
                }
                catch (PromptOutputException fault)
                {
                    if (Hopeless(response, last) is { } reason)
                        throw new PromptOutputException(
                            _info.Id,
                            "$",
                            reason,
                            reply.Length > 0 ? reply : Refusal(last) ?? ""
                        );
                    if (attempt == retries)
                        throw;

                    var feedback =
                        $"Your reply is not valid at {fault.Path}: {fault.Problem}. Reply again with only the corrected JSON.";
                    messages =
                    [
                        .. messages,
                        .. response.Messages.Where(message => message != last || reply.Length > 0),
                        new ChatMessage(ChatRole.User, feedback),
                    ];
                }
            }
        });

    public async IAsyncEnumerable<ChatResponseUpdate> StreamAsync(
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var activity = Start();
        var updates = _client
            .GetStreamingResponseAsync(_messages, _options, cancellation)
            .GetAsyncEnumerator(cancellation);
        await using (updates.ConfigureAwait(false))
        {
            while (true)
            {
                try
                {
                    // An iterator resumes in its caller's context, where this activity is no longer current.
                    Activity.Current = activity ?? Activity.Current;
                    if (!await updates.MoveNextAsync().ConfigureAwait(false))
                        yield break;
                }
                catch (Exception fault)
                {
                    Record(activity, fault);
                    throw;
                }

                yield return updates.Current;
            }
        }
    }

    /// <summary>Why asking again cannot help, or null if it can.</summary>
    private static string? Hopeless(ChatResponse response, ChatMessage? last)
    {
        if (Refusal(last) is not null || response.FinishReason == ChatFinishReason.ContentFilter)
            return "the model refused to answer";

        return last?.Contents.OfType<FunctionCallContent>().FirstOrDefault() is { } call
            ? $"the model called the tool '{call.Name}' instead; use a client that invokes functions"
            : null;
    }

    private static string? Refusal(ChatMessage? message) =>
        message?.Contents.OfType<ErrorContent>().FirstOrDefault()?.Message;

    // Only the type is recorded: a message could hold a value.
    private static void Record(Activity? activity, Exception fault) =>
        activity?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", fault.GetType().FullName);

    private Activity? Start() =>
        Activities
            .StartActivity("prompt " + _info.Id)
            ?.SetTag("promptgen.prompt.id", _info.Id)
            .SetTag("promptgen.prompt.version", _info.Version)
            .SetTag("promptgen.prompt.hash", _info.Hash);

    private async Task<T> TraceAsync<T>(Func<Activity?, Task<T>> send)
    {
        using var activity = Start();
        try
        {
            return await send(activity).ConfigureAwait(false);
        }
        catch (Exception fault)
        {
            Record(activity, fault);
            throw;
        }
    }
}
