using System.Text;
using Microsoft.Extensions.AI;
using PromptGen.Messages;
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
        if (api is null)
            return null;
        if (ResponseEnding.ErrorOf(response) is { ErrorCode: Ending.RefusalCode } refusal)
            return Ending.Refused(refusal.Message);

        // Responses gives no finish reason when all went well.
        if (api is ChatApi.OpenAIResponses)
            return raw is null ? null : RawReplies.OpenAIResponses.FailureIn(raw);

        return FinishIn(api, raw, response.FinishReason) is { } finish ? new Ending(finish) : Ending.Early;
    }

    /// <summary>Notes which messages of a response from Responses are its answer, and which are remarks on the way.</summary>
    public static void NotePhases(ChatResponse response)
    {
        if (response.Messages.Count < 2)
            return;

        foreach (
            var message in response.Messages.Where(one =>
                KnownClients.ApiOf(one.RawRepresentation) == ChatApi.OpenAIResponses
            )
        )
            MessageNotes.SetIsAnswer(message, !RawReplies.OpenAIResponses.IsCommentary(message.RawRepresentation!));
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
        if (api == ChatApi.OpenAIChat)
            NoteChunk(raw!, hasText: update.Text.Length > 0);
        if (api == ChatApi.OpenAIResponses && update.Contents.Count == 0)
            NoteEvent(raw!);
        if (api == ChatApi.OpenAIResponses && update.Contents is [ErrorContent { ErrorCode: Ending.RefusalCode }])
            _failure ??= new Ending(Ending.Refusal);
    }

    /// <summary>
    /// Makes an update say how the reply has ended if it is the last. A cache stores updates once they have all been read,
    /// and without the raw form that shows this.
    /// </summary>
    public void Stamp(ChatResponseUpdate update)
    {
        if (IsOfKnownClient)
            update.FinishReason = _refusal is { Length: > 0 } ? Ending.Refusal : End().Reason;
        if (
            _api == ChatApi.OpenAIResponses
            && update is { Contents.Count: 0, RawRepresentation: { } raw }
            && RawReplies.OpenAIResponses.LostUsageIn(raw) is { } usage
        )
            update.Contents.Add(new UsageContent(usage));
    }

    /// <summary>The ending of a stream that has run out. Its reason is null only from a client that is not known to give one.</summary>
    public Ending End() =>
        _refusal is { Length: > 0 } ? Ending.Refused(_refusal.ToString())
        : _failure is { } failure ? failure
        : _finish is not null ? new Ending(_finish)
        : IsOfKnownClient || KnownClients.ProvenApiOf(client) is not null ? Ending.Early
        : new Ending(Reason: null);

    private static ChatFinishReason? FinishIn(ChatApi? api, object? raw, ChatFinishReason? reported) =>
        api switch
        {
            ChatApi.Gemini when raw is not null => RawReplies.Gemini.FinishIn(raw) ?? reported,

            // Older servers say that they are done, and not why.
            ChatApi.Ollama when reported is null && raw?.GetType().Name == OllamaEnd => ChatFinishReason.Stop,
            _ => reported,
        };

    private void NoteChunk(object chunk, bool hasText)
    {
        if (RawReplies.OpenAIChat.RefusalIn(chunk) is { } words)
            (_refusal ??= new StringBuilder()).Append(words);
        else if (!hasText && RawReplies.OpenAIChat.ErrorIn(chunk) is { } error)
            _failure ??= Ending.Failed(error);
    }

    private void NoteEvent(object update)
    {
        _failure ??= RawReplies.OpenAIResponses.FailureIn(update);
        IsInCommentary = RawReplies.OpenAIResponses.StartsCommentary(update) ?? IsInCommentary;
    }
}
