using System.Text;
using Microsoft.Extensions.AI;
using PromptGen.Replies;
using PromptGen.Shared;

namespace PromptGen.Clients;

/// <summary>Finds how a response really ended. The providers' clients let many a broken one pass for finished.</summary>
internal sealed class EndingWatch(IChatClient client)
{
    private const string OllamaEnd = "ChatDoneResponseStream";

    private ChatApi? _api;
    private ChatFinishReason? _finish;
    private Ending? _failure;
    private StringBuilder? _refusal;

    /// <summary>Whether a provider's own client has given an update.</summary>
    public bool IsOfKnownClient => _api is not null;

    /// <summary>Whether the last update belongs to a remark that the model makes on the way to its answer.</summary>
    public bool IsInCommentary { get; private set; }

    /// <summary>The ending of a whole response, or null if its client has said all there is to say.</summary>
    public static Ending? Of(ChatResponse response, IChatClient client)
    {
        var raw = response.RawRepresentation;
        var api = KnownClients.ApiOf(raw) ?? (response.FinishReason is null ? KnownClients.ProvenApiOf(client) : null);

        // Responses gives no finish reason when all went well.
        if (api is null or ChatApi.OpenAIResponses)
            return api is null || raw is null ? null : RawReplies.OpenAIResponses.FailureIn(raw);

        var finish = FinishIn(api, raw, response.FinishReason);
        return finish is null ? Missing(api, hasRawForm: raw is not null) : new Ending(finish);
    }

    public void Note(ChatResponseUpdate update)
    {
        // A tool's result starts another turn, which needs an ending of its own.
        if (update.Role == ChatRole.Tool)
            _finish = null;

        var raw = update.RawRepresentation;
        var api = KnownClients.ApiOf(raw);
        _api = api ?? _api;
        _finish = FinishIn(api, raw, update.FinishReason) ?? _finish;
        if (api == ChatApi.OpenAIChat && update.Text.Length == 0)
            NoteChunkWithoutText(raw!);
        if (api == ChatApi.OpenAIResponses && update.Contents.Count == 0)
            NoteEvent(raw!);
    }

    /// <summary>The ending of a stream that has run out. Its reason is null only from a client that is not known to give one.</summary>
    public Ending End() =>
        _refusal is { Length: > 0 } ? Ending.Refused(_refusal.ToString())
        : _failure is { } failure ? failure
        : _finish is not null ? new Ending(_finish)
        : Missing(_api ?? KnownClients.ProvenApiOf(client), hasRawForm: _api is not null) ?? new Ending(Reason: null);

    // Gemini's client loses the reason of some finished replies, so only their raw form can show that there was none.
    private static Ending? Missing(ChatApi? api, bool hasRawForm) =>
        api is null || (api == ChatApi.Gemini && !hasRawForm) ? null : Ending.Early;

    private static ChatFinishReason? FinishIn(ChatApi? api, object? raw, ChatFinishReason? reported) =>
        api switch
        {
            ChatApi.Gemini when raw is not null => RawReplies.Gemini.FinishIn(raw) ?? reported,

            // Older servers say that they are done, and not why.
            ChatApi.Ollama when reported is null && raw?.GetType().Name == OllamaEnd => ChatFinishReason.Stop,
            _ => reported,
        };

    private void NoteChunkWithoutText(object chunk)
    {
        if (RawReplies.OpenAIChat.RefusalIn(chunk) is { } words)
            (_refusal ??= new StringBuilder()).Append(words);
        else if (RawReplies.OpenAIChat.ErrorIn(chunk) is { } error)
            _failure ??= Ending.Failed(error);
    }

    private void NoteEvent(object update)
    {
        _failure ??= RawReplies.OpenAIResponses.FailureIn(update);
        IsInCommentary = RawReplies.OpenAIResponses.StartsCommentary(update) ?? IsInCommentary;
    }
}
