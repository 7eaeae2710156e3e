using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace PromptGen.Requests;

/// <summary>One traced call of a model. The request is made at once, so that a bad prompt fails before anything is sent.</summary>
internal sealed class PromptRun
{
    private static readonly ActivitySource Activities = new("PromptGen");

    private readonly IChatClient _client;
    private readonly Prompt _prompt;
    private readonly PromptInfo _info;
    private readonly IList<ChatMessage> _messages;
    private readonly ChatOptions _options;

    public PromptRun(IChatClient client, Prompt prompt, ChatOptions? options)
    {
        _client = client ?? throw new ArgumentNullException(nameof(client));
        _prompt = prompt ?? throw new ArgumentNullException(nameof(prompt));
        _info = prompt.Info;
        _options = ChatOptionsBuilder.Merge(prompt, options);
        _messages = ClientMessages.For(client, prompt, _options);
    }

    public Task<ChatResponse> SendAsync(CancellationToken cancellation) =>
        TraceAsync(_ => _client.GetResponseAsync(_messages, _options, cancellation));

    public Task<PromptResult<T>> SendAsync<T>(TypedExchange<T> exchange, CancellationToken cancellation) =>
        TraceAsync(activity =>
            exchange.RunAsync(_client, new ChatRequest(_messages, _options), activity, cancellation)
        );

    public IAsyncEnumerable<ChatResponseUpdate> StreamAsync(CancellationToken cancellation) =>
        StreamAsync(
            (client, request, _, token) => client.GetStreamingResponseAsync(request.Messages, request.Options, token),
            cancellation
        );

    public async IAsyncEnumerable<T> StreamAsync<T>(
        Func<IChatClient, ChatRequest, Activity?, CancellationToken, IAsyncEnumerable<T>> send,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var activity = Start();
        var updates = send(_client, new ChatRequest(_messages, _options), activity, cancellation)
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

    // Only the type is recorded: a message could hold a value.
    private static void Record(Activity? activity, Exception fault) =>
        activity?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", fault.GetType().FullName);

    private Activity? Start()
    {
        if (!Activities.HasListeners() || Activities.StartActivity("prompt " + _info.Id) is not { } activity)
            return null;

        activity
            .SetTag("gen_ai.prompt.name", _info.Id)
            .SetTag("gen_ai.prompt.version", _info.Version)
            .SetTag("promptgen.prompt.id", _info.Id)
            .SetTag("promptgen.prompt.version", _info.Version)
            .SetTag("promptgen.prompt.hash", _info.Hash);

        // A caller may give a varied text any value, and a trace holds only those that the file lists.
        foreach (var (variants, value) in _prompt.ChosenVariants())
            activity.SetTag("promptgen.variant." + variants.Input, variants.Has(value) ? value : "other");

        return activity;
    }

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
