using System.Diagnostics;
using PromptGen.Testing;

namespace PromptGen.Tool.Testing;

/// <summary>Holds back all callers of one service for as long as its rate limit asks.</summary>
internal sealed class RateGate(string host)
{
    private const int MostWaits = 5;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _opensAt;

    /// <summary>Whether a call has waited in vain since the last answer. A spent quota must not hold up every case in turn.</summary>
    private bool _isSpent;

    private TimeSpan Remaining
    {
        get
        {
            lock (_clock)
                return _opensAt - _clock.Elapsed;
        }
    }

    /// <returns>How long it took.</returns>
    public async Task<TimeSpan> PassAsync(CancellationToken cancellation)
    {
        var start = _clock.Elapsed;
        for (var wait = Remaining; wait > TimeSpan.Zero; wait = Remaining)
            await Task.Delay((int)Math.Ceiling(wait.TotalMilliseconds), cancellation);
        return _clock.Elapsed - start;
    }

    public void NoteAnswer()
    {
        lock (_clock)
            _isSpent = false;
    }

    /// <param name="asked">The wait that the service asks for. Without one, waits double from a second.</param>
    /// <param name="earlierWaits">How often this call has waited.</param>
    /// <returns>Why to wait no more, or null if the gate is closed for the wait.</returns>
    public string? Close(TimeSpan? asked, int earlierWaits)
    {
        lock (_clock)
        {
            var wait = asked is { Ticks: >= 0 } given ? given : TimeSpan.FromSeconds(1 << earlierWaits);
            var isNewWait = _opensAt <= _clock.Elapsed;
            if (wait > LongestWait)
                return $"Its rate limit asks for a wait of {Figures.Time(wait)}, which is too long.";

            _isSpent |= earlierWaits >= MostWaits;
            if (_isSpent)
                return $"Its rate limit still holds after {MostWaits} waits.";

            if (_clock.Elapsed + wait > _opensAt)
                _opensAt = _clock.Elapsed + wait;
            if (isNewWait)
                Terminal.Note($"note: {host} has a rate limit. Waiting {Figures.Time(wait)}.");

            return null;
        }
    }
}
