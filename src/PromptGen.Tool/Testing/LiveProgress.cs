using System.Diagnostics;
using PromptGen.Testing;
using PromptGen.Testing.Running;
using static System.FormattableString;

namespace PromptGen.Tool.Testing;

/// <summary>Shows on standard error how far a live run is: on one line of a terminal, and now and then in a log.</summary>
internal sealed class LiveProgress : IDisposable
{
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 10 : 0.25);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly int _total;
    private readonly Timer _timer;
    private readonly Dictionary<Standing, int> _counts = [];
    private int _shownWidth;
    private bool _isOver;

    public LiveProgress(IEnumerable<Trial> trials)
    {
        _total = trials.Count(trial => trial.Source == ReplySource.Live);
        _timer = new Timer(_ => Show(), state: null, Pace / 5, Pace);
    }

    public void Note(TrialResult result)
    {
        lock (_counts)
        {
            if (result.Trial.Source == ReplySource.Live)
                _counts[result.Standing] = _counts.GetValueOrDefault(result.Standing) + 1;
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_counts)
        {
            _isOver = true;
            if (_shownWidth > 0)
                Console.Error.Write($"\r{new string(' ', _shownWidth)}\r");
        }
    }

    private void Show()
    {
        lock (_counts)
        {
            if (_isOver)
                return;

            var done = _counts.Values.Sum();
            var left = _clock.Elapsed * (_total - done) / Math.Max(1, done);
            var counts = string.Concat(
                _counts.OrderBy(one => one.Key).Select(one => $"{one.Value} {one.Key.Word()}, ")
            );
            var estimate =
                done == 0 ? "waiting for the first reply"
                : left.TotalSeconds < 90 ? Invariant($"about {Math.Ceiling(left.TotalSeconds)} s left")
                : Invariant($"about {left.TotalMinutes:0} min left");
            var line = $"[{done}/{_total}] {counts}{estimate}";
            _shownWidth = Console.IsErrorRedirected ? 0 : Math.Max(_shownWidth, line.Length);
            Console.Error.Write(Console.IsErrorRedirected ? line + "\n" : $"\r{line.PadRight(_shownWidth)}\r");
        }
    }
}
