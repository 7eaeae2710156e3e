using Microsoft.Extensions.AI;
using PromptGen.Clients;
using PromptGen.Replies;

namespace PromptGen.Requests;

/// <summary>One attempt of a run as a stream, which is put together into a response with its true ending.</summary>
internal sealed class ResponseStream : IAsyncDisposable
{
    private readonly PromptRun _run;
    private readonly CancellationToken _cancellation;
    private readonly IAsyncEnumerator<ChatResponseUpdate> _arriving;
    private readonly EndingWatch _watch;
    private readonly List<ChatResponseUpdate> _updates = [];
    private string? _messageId;

    public ResponseStream(PromptRun run, CancellationToken cancellation)
    {
        run.StartAttempt(cancellation);
        (_run, _cancellation, _watch) = (run, cancellation, new EndingWatch(run.Client));
        _arriving = run
            .Client.GetStreamingResponseAsync(run.Request.Messages, run.Request.Options, cancellation)
            .GetAsyncEnumerator(cancellation);
    }

    /// <summary>The words of the answer in the last update. Reasoning that the client has set apart is no text.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Whether the last update calls a tool, or is a tool's result.</summary>
    public bool UsesTool { get; private set; }

    /// <summary>Whether the last update starts another message than the one before.</summary>
    public bool StartsMessage { get; private set; }

    /// <exception cref="PromptOutputException">A provider's client failed in the middle of its reply.</exception>
    public async ValueTask<bool> MoveNextAsync()
    {
        try
        {
            if (!await _arriving.MoveNextAsync().ConfigureAwait(false))
                return false;
        }
        catch (Exception fault)
            when (_watch.IsOfKnownClient && fault is not (OperationCanceledException or PromptException))
        {
            _cancellation.ThrowIfCancellationRequested();
            throw _run.Failure(Ending.Early.Fault! with { Cause = fault }, ResponseEnding.TextOf(ToResponse()));
        }

        _cancellation.ThrowIfCancellationRequested();
        Take(_arriving.Current);
        return true;
    }

    /// <summary>Call it once, when the updates have run out.</summary>
    public ChatResponse ToResponse()
    {
        var response = _updates.ToChatResponse();
        _watch.End().ApplyTo(response);
        _run.NoteUsage(response);
        return response;
    }

    public ValueTask DisposeAsync() => _arriving.DisposeAsync();

    private void Take(ChatResponseUpdate update)
    {
        _updates.Add(update);
        _watch.Note(update);
        _watch.Stamp(update);

        var isResult = update.Role == ChatRole.Tool;
        Text = isResult || _watch.IsInCommentary ? "" : update.Text;
        UsesTool =
            isResult
            || update.Contents.Any(content =>
                content is FunctionCallContent { InformationalOnly: false } or FunctionResultContent
            );

        var id = string.IsNullOrEmpty(update.MessageId) ? _messageId : update.MessageId;
        StartsMessage = _messageId is not null && id != _messageId;
        _messageId = id;
    }
}
