using System.Collections.Concurrent;

namespace PromptGen.Testing.Running;

/// <summary>Runs trials side by side, and stores their replies if asked.</summary>
internal sealed class TestRunner(RunSettings settings)
{
    /// <summary>After so many, a model is asked no more. Each further row would wait out its own retries.</summary>
    private const int MostOutagesInARow = 25;

    private readonly ConcurrentDictionary<string, int> _outages = new();

    /// <param name="trials">What to run.</param>
    /// <param name="progress">Told of each result as it comes. Any thread may call it.</param>
    /// <param name="cancellation">Stops the run, and leaves the rest unanswered.</param>
    /// <returns>A result for each trial, in their order.</returns>
    public async Task<List<TrialResult>> RunAsync(
        List<Trial> trials,
        Action<TrialResult>? progress,
        CancellationToken cancellation
    )
    {
        var finished = new TrialResult?[trials.Count];
        var recorder = settings.Records ? new Recorder(settings) : null;
        var atOnce = new ParallelOptions
        {
            MaxDegreeOfParallelism = settings.Parallel,
            CancellationToken = cancellation,
        };
        try
        {
            await Parallel
                .ForAsync(0, trials.Count, atOnce, async (index, token) =>
                {
                    var result = await RunAsync(trials[index], token).ConfigureAwait(false);
                    recorder?.Store(result);
                    finished[index] = result;
                    progress?.Invoke(result);
                })
                .ConfigureAwait(false);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // What has finished is still reported.
        }

        List<TrialResult> results =
        [
            .. finished.Select((result, index) => result ?? Unasked(trials[index], "the run was stopped.")),
        ];
        recorder?.Finish(results);
        return results;
    }

    private static TrialResult Unasked(Trial trial, string why) =>
        new(trial, [.. trial.Findings, Finding.Outage(trial.Target.Span, why)], Reply: null);

    private async Task<TrialResult> RunAsync(Trial trial, CancellationToken cancellation)
    {
        var isLive = trial.Source == ReplySource.Live;
        if (isLive && _outages.GetValueOrDefault(trial.Answerer) >= MostOutagesInARow)
            return Unasked(
                trial,
                $"the model was not asked, since its service had failed {MostOutagesInARow} times in a row."
            );

        var result = await new TrialRun(trial, settings).RunAsync(cancellation).ConfigureAwait(false);
        var step = result is { Reply: null } && result.Has(FindingKind.Outage) ? 1 : 0;
        if (isLive)
            _outages.AddOrUpdate(trial.Answerer, step, (_, earlier) => step == 0 ? 0 : earlier + 1);
        return result;
    }
}
