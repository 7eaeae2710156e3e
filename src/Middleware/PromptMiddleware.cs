using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Clients;
using PromptGen.CompilerServices;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Requests;
using PromptGen.Settings;
using PromptGen.Shared;

namespace PromptGen.Middleware;

/// <summary>What the middleware of every provider does. A request that came from no prompt passes unchanged.</summary>
/// <param name="inner">The provider's own client.</param>
/// <param name="api">What it calls.</param>
/// <param name="given">The model prefixes that it serves, or none for the provider's own.</param>
internal abstract class PromptMiddleware(IChatClient inner, ChatApi api, string[] given) : DelegatingChatClient(inner)
{
    private readonly string[] _providers =
        given.Length == 0
            ? ModelName.ProvidersOf(api)
            : Array.ConvertAll(given, prefix => prefix.TrimEnd('/').ToLowerInvariant());

    protected ChatApi Api => api;

    protected ChatClientMetadata? Metadata => InnerClient.GetService<ChatClientMetadata>();

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var all = PromptValues.Keep(messages);
        if (Prepare(all, options) is not { } request)
            return await base.GetResponseAsync(all, options, cancellationToken).ConfigureAwait(false);

        var response = await base.GetResponseAsync(request.Messages, request.Options, cancellationToken)
            .ConfigureAwait(false);
        EndingWatch.Of(response, InnerClient)?.ApplyTo(response);
        EndingWatch.NotePhases(response);
        return response;
    }

    public override async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var all = PromptValues.Keep(messages);
        var request = Prepare(all, options);
        var watch = request is null ? null : new EndingWatch(InnerClient);
        ChatFinishReason? reported = null;
        var updates = base.GetStreamingResponseAsync(
            request?.Messages ?? (IEnumerable<ChatMessage>)all,
            request?.Options ?? options,
            cancellationToken
        );
        await foreach (var update in updates.ConfigureAwait(false))
        {
            watch?.Note(update);
            reported = update.FinishReason ?? reported;
            yield return update;
        }

        if (watch?.End() is { } ending && ending.Reason != reported)
            yield return new ChatResponseUpdate(ChatRole.Assistant, ending.Words is null ? [] : [ending.Words])
            {
                FinishReason = ending.Reason,
            };
    }

    /// <summary>Adds what only this provider needs, and has the client send the request's fields.</summary>
    protected abstract void Complete(PromptRequest request);

    /// <summary>Puts the prompt's cache marks into the form that the client sends, if the service takes any.</summary>
    /// <param name="request">The request.</param>
    /// <param name="messages">A new list of messages that may be the caller's, and so are replaced and not changed.</param>
    protected abstract void MarkCache(PromptRequest request, List<ChatMessage> messages);

    /// <summary>Whether a conversation that a service has stored can be this one's.</summary>
    protected virtual bool CanHave(string conversationId, bool isForAnotherProvider) => false;

    // The prompt's own activity may be further up, above the client's.
    private static void Trace(string tag, string value)
    {
        var run = Activity.Current;
        while (run is not null && run.Source.Name != Tracing.Name)
            run = run.Parent;

        (run ?? Activity.Current)?.SetTag(tag, value);
    }

    private static void NameClientActivity(PromptNote note)
    {
        if (Activity.Current is { } chat && chat.GetTagItem("gen_ai.operation.name") is "chat")
            chat.SetTag("gen_ai.prompt.name", note.Id).SetTag("gen_ai.prompt.version", note.Version);
    }

    private ChatRequest? Prepare(IReadOnlyList<ChatMessage> messages, ChatOptions? options)
    {
        var note = PromptNote.Of(options);
        if (note is null && messages.Select(MessageNotes.PromptIdOf).OfType<string>().FirstOrDefault() is { } id)
            note = new PromptNote(id, Version: null, Model: null, PassedOn: [], Output: null);
        if (note is null)
            return null;

        NameClientActivity(note);
        var request = ForThisProvider(note, options?.Clone() ?? new ChatOptions());
        string[] unsent =
        [
            .. ServiceSettings.NotTaken(api, request.Provider, request.Options),
            .. PassedOnFields.LeftOutOf(request),
        ];
        if (unsent.Length > 0)
            Trace("promptgen.unsent", string.Join(",", unsent));

        var fitted = new ClientMessages(note.Id, api, knowsDeveloperRole: ModelName.IsOpenAIHost(request.Provider)).Fit(
            messages
        );
        MarkCache(request, fitted);
        Complete(request);
        return new ChatRequest(fitted, request.Options);
    }

    private PromptRequest ForThisProvider(PromptNote note, ChatOptions options)
    {
        var written = note.Model ?? "";
        var (prefix, model) = ModelName.Split(written);
        var isFilesModel = options.ModelId == model;

        // A prefix that only the application knows is still part of the model's name.
        var served = Array.Find(_providers, provider =>
            written.StartsWith(provider + "/", StringComparison.OrdinalIgnoreCase)
        );
        var isForAnother = prefix is not null && served is null;
        if (isFilesModel && served is not null)
            options.ModelId = written[(served.Length + 1)..];
        if (isFilesModel && isForAnother)
            options.ModelId = OwnModelFor(note);
        if (options.ConversationId is { } conversation && !CanHave(conversation, isForAnother))
            throw new PromptException(
                note.Id,
                $"Prompt '{note.Id}' carries on a conversation that another service has stored, so {ChatApis.NameOf(api)} would get only its last messages."
            );

        var usual =
            given.Length > 0 ? _providers[0]
            : api == ChatApi.Anthropic ? "anthropic"
            : "openai";
        return new PromptRequest(note, served ?? usual, options, PassedOnFields.Of(note, options, api, isForAnother));
    }

    private string OwnModelFor(PromptNote note)
    {
        var own = Metadata?.DefaultModelId
            ?? throw new PromptException(
                note.Id,
                $"Prompt '{note.Id}' names the model '{note.Model}'. This client serves {string.Join(", ", _providers)}, and has no model of its own to use instead. Give it a default model, or list the prefix among its providers."
            );
        Trace("promptgen.model.swapped", $"{note.Model} -> {own}");
        return own;
    }
}
