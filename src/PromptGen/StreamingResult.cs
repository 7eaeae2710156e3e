using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using PromptGen.Requests;

namespace PromptGen;

/// <summary>
/// A typed reply as it arrives. Each partial value has all that the one before it had, and none changes later. The request
/// is sent when the stream is first read. Leaving the loop does not stop it; a cancellation token does.
/// </summary>
/// <typeparam name="TOutput">The reply's type.</typeparam>
/// <typeparam name="TPartial">The type of the reply so far.</typeparam>
[SuppressMessage("Design", "CA1001", Justification = "Neither field ever gets a timer or a wait handle.")]
public sealed class StreamingResult<TOutput, TPartial> : IAsyncEnumerable<TPartial>
{
    private readonly CancellationTokenSource _stop = new();
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly StreamedExchange<TOutput> _exchange;
    private readonly IAsyncEnumerator<PartialValue> _steps;
    private readonly Func<PartialValue, TPartial> _read;
    private readonly CancellationToken _cancellation;
    private ExceptionDispatchInfo? _fault;
    private bool _hasEnded;
    private int _readers;

    internal StreamingResult(
        PromptRun run,
        ReplyJudge<TOutput> judge,
        Func<PartialValue, TPartial> read,
        CancellationToken cancellation
    )
    {
        _exchange = new StreamedExchange<TOutput>(run, judge);
        _steps = run.TraceAsync(_exchange.ReadAsync, _stop.Token).GetAsyncEnumerator(_stop.Token);
        _read = read;
        _cancellation = cancellation;
    }

    /// <summary>Gives the partial values. The last one holds the whole reply.</summary>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="InvalidOperationException">The stream has been read before.</exception>
    /// <exception cref="PromptOutputException">The model gave no answer, or its reply was invalid.</exception>
    public IAsyncEnumerator<TPartial> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        Interlocked.Increment(ref _readers) == 1
            ? EnumerateAsync(cancellationToken)
            : throw new InvalidOperationException("A stream can be enumerated once, and not after GetResultAsync.");

    /// <summary>Waits for the rest of the reply, and checks it as <c>RunAsync</c> does. No partial value follows the call.</summary>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The model gave no answer, its reply was invalid, or what was shown was not its answer.</exception>
    public async Task<PromptResult<TOutput>> GetResultAsync(CancellationToken cancellationToken = default)
    {
        Interlocked.Increment(ref _readers);
        await FinishAsync(cancellationToken).ConfigureAwait(false);
        _fault?.Throw();
        return _exchange.Result!;
    }

    private async IAsyncEnumerator<TPartial> EnumerateAsync(CancellationToken cancellation)
    {
        try
        {
            while (await StepAsync(cancellation).ConfigureAwait(false) is { } partial)
                yield return _read(partial);
        }
        finally
        {
            // The result may still be asked for. If it never is, the connection and the trace must end all the same.
            _ = FinishAsync(cancellation);
        }

        _fault?.Throw();
    }

    private async Task FinishAsync(CancellationToken cancellation)
    {
        _exchange.StopShowing();
        PartialValue? unseen;
        do
        {
            unseen = await StepAsync(cancellation).ConfigureAwait(false);
        } while (unseen is not null);
    }

    /// <returns>The next partial value, or null at the end. A fault is kept for whoever asks.</returns>
    private async ValueTask<PartialValue?> StepAsync(CancellationToken cancellation)
    {
        using var ofStream = _cancellation.Register(Cancel, _stop);
        using var ofCall = cancellation.Register(Cancel, _stop);
        await _turn.WaitAsync(CancellationToken.None).ConfigureAwait(false);
        try
        {
            _hasEnded = _hasEnded || !await _steps.MoveNextAsync().ConfigureAwait(false);
            return _hasEnded ? null : _steps.Current;
        }
        catch (Exception fault)
        {
            (_hasEnded, _fault) = (true, ExceptionDispatchInfo.Capture(fault));
            return null;
        }
        finally
        {
            _turn.Release();
        }
    }

    private static void Cancel(object? source) => ((CancellationTokenSource)source!).Cancel();
}
