using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Clients;
using PromptGen.Replies;
using PromptGen.Shared;

namespace PromptGen.Requests;

/// <summary>One traced run of a prompt, with its retries. The request is made at once, so that a bad prompt fails before anything is sent.</summary>
internal sealed class PromptRun
{
    private RunTrace? _trace;

    public PromptRun(IChatClient client, Prompt prompt, ChatOptions? options)
    {
        Client = client ?? throw new ArgumentNullException(nameof(client));
        Prompt = prompt ?? throw new ArgumentNullException(nameof(prompt));
        var merged = ChatOptionsBuilder.Merge(prompt, options);
        Request = new ChatRequest(Fit(prompt.ToMessages(), merged), merged).For(client, prompt.Info.Id);
    }

    public IChatClient Client { get; }

    public Prompt Prompt { get; }

    /// <summary>What the next attempt sends.</summary>
    public ChatRequest Request { get; private set; }

    public int Attempts { get; private set; }

    /// <summary>The tokens of all responses so far.</summary>
    public UsageDetails? Usage { get; private set; }

    /// <summary>Gives the client's own response, unchecked.</summary>
    public async Task<ChatResponse> SendAsync(CancellationToken cancellation)
    {
        StartTrace();
        try
        {
            var response = await Client
                .GetResponseAsync(Request.Messages, Request.Options, cancellation)
                .ConfigureAwait(false);
            NoteUsage(response);
            _trace?.NoteEnd(EndingWatch.Of(response, Client)?.Fault ?? ResponseEnding.Stopped(response));
            return response;
        }
        catch (Exception fault)
        {
            _trace?.NoteFailure(fault);
            throw;
        }
        finally
        {
            _trace?.Stop();
        }
    }

    /// <summary>Asks until a reply is an answer.</summary>
    /// <exception cref="PromptOutputException">There is none, and no further attempt.</exception>
    public async Task<PromptResult<T>> AskAsync<T>(ReplyJudge<T> judge, CancellationToken cancellation)
    {
        StartTrace();
        try
        {
            PromptResult<T>? result = null;
            while (result is null)
            {
                StartAttempt(cancellation);
                var response = await Client
                    .GetResponseAsync(Request.Messages, Request.Options, cancellation)
                    .ConfigureAwait(false);
                EndingWatch.Of(response, Client)?.ApplyTo(response);
                EndingWatch.NotePhases(response);
                NoteUsage(response);
                result = judge.Judge(this, response, mayRetry: true);
            }

            _trace?.NoteEnd();
            return result;
        }
        catch (Exception fault)
        {
            _trace?.NoteFailure(fault);
            throw;
        }
        finally
        {
            _trace?.Stop();
        }
    }

    /// <summary>Gives the client's own updates, unchecked.</summary>
    public IAsyncEnumerable<ChatResponseUpdate> StreamAsync(CancellationToken cancellation) =>
        TraceAsync(PassUpdatesAsync, cancellation);

    /// <summary>Gives what a reader of this run's streams gives, within the trace.</summary>
    public async IAsyncEnumerable<T> TraceAsync<T>(
        Func<CancellationToken, IAsyncEnumerable<T>> read,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        StartTrace();
        var items = read(cancellation).GetAsyncEnumerator(cancellation);
        try
        {
            while (true)
            {
                try
                {
                    // An iterator resumes in its caller's context, where this activity is no longer current.
                    if (_trace?.Activity is { } activity)
                        Activity.Current = activity;
                    if (!await items.MoveNextAsync().ConfigureAwait(false))
                        break;
                }
                catch (Exception fault)
                {
                    _trace?.NoteFailure(fault);
                    throw;
                }

                yield return items.Current;
            }

            _trace?.NoteEnd();
        }
        finally
        {
            await items.DisposeAsync().ConfigureAwait(false);
            _trace?.Stop();
        }
    }

    public void StartAttempt(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Attempts++;
        _trace?.Activity?.SetTag("promptgen.attempts", Attempts);
    }

    public void NoteUsage(ChatResponse response) => NoteUsage(response.ModelId, response.Usage);

    /// <summary>Makes the next attempt tell the model what was wrong with a response.</summary>
    public void Continue(ChatResponse response, string feedback) =>
        Request = Request.Continued(Client, response, feedback).For(Client, Prompt.Info.Id);

    public PromptOutputException Failure(ReplyFault fault, string reply) =>
        new(Prompt.Info.Id, fault, reply) { Usage = Usage };

    private void StartTrace() => _trace = RunTrace.Start(Prompt, Request.Options);

    private void NoteUsage(string? model, UsageDetails? usage)
    {
        _trace?.NoteUsage(model, usage);
        if (Usage is null || usage is null)
        {
            Usage ??= usage;
            return;
        }

        // Both belong to responses that the caller may hold.
        var total = new UsageDetails();
        total.Add(Usage);
        total.Add(usage);
        Usage = total;
    }

    private async IAsyncEnumerable<ChatResponseUpdate> PassUpdatesAsync(
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var watch = _trace is null ? null : new EndingWatch(Client);
        var updates = Client.GetStreamingResponseAsync(Request.Messages, Request.Options, cancellation);
        await foreach (var update in updates.WithCancellation(cancellation).ConfigureAwait(false))
        {
            watch?.Note(update);
            _trace?.NoteUsage(update.ModelId, update.Contents.OfType<UsageContent>().FirstOrDefault()?.Details);
            yield return update;
        }

        _trace?.NoteEnd(watch!.End().Fault);
    }

    private IList<ChatMessage> Fit(IList<ChatMessage> messages, ChatOptions options)
    {
        if (messages.All(ClientMessages.SuitsEveryClient))
            return messages;

        // OpenAI's client also serves other providers, and a wrapper may hide its client's name, so the model's prefix has a say too.
        var (prefix, model) = ModelName.Split(Prompt.Settings.Model ?? "");
        string?[] providers =
        [
            Client.GetService<ChatClientMetadata>()?.ProviderName,
            model == options.ModelId ? prefix : null,
        ];
        var knowsDeveloperRole = providers.OfType<string>().All(ModelName.IsOpenAIHost);
        return new ClientMessages(Prompt.Info.Id, KnownClients.ApiOf(Client), knowsDeveloperRole).Fit(messages);
    }
}
