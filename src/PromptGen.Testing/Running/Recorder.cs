using PromptGen.Compiler.Testing;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Stores the replies of one run as they arrive, and at its end drops those that they have made obsolete.</summary>
internal sealed class Recorder(RunSettings settings)
{
    private readonly string _runId = Guid.NewGuid().ToString("N")[..8];

    public void Store(TrialResult result)
    {
        if (IsNew(result))
            new RecordingFile(result.Trial.Target.File).Append(result.Reply!, TakeOf(result));
    }

    /// <param name="results">One for each trial that was planned.</param>
    public void Finish(IEnumerable<TrialResult> results)
    {
        foreach (var same in results.GroupBy(result => result.Trial.Target.File))
        {
            // A run with nothing to ask also tidies what a killed one has left.
            var file = new RecordingFile(same.Key);
            if (same.Any(IsNew) || (File.Exists(file.Path) && same.Any(result => result.Reply is { IsCanned: false })))
                file.Settle(
                    same.Where(IsNew).Select(result => (result.Reply!, TakeOf(result))),
                    settings.Sample is null ? ObsoleteIn(same.Key, [.. same]) : _ => false
                );
        }
    }

    private Take? TakeOf(TrialResult result) =>
        result.Trial.Source == ReplySource.Live && !settings.AsksOnlyForMissing
            ? new Take(_runId, settings.Repeat)
            : null;

    // A reply that its judge could not be asked about would take the place of one with verdicts.
    private static bool IsNew(TrialResult result) =>
        result.Reply is { } reply
        && !result.Has(FindingKind.Outage)
        && (
            result.Trial.Source == ReplySource.Live
            || reply.Verdicts.Except(result.Trial.Recorded?.Verdicts ?? []).Any()
            || (reply is { IsCanned: true, Verdicts.Count: > 0 } && reply.Request != result.Trial.Recorded?.Request)
        );

    /// <summary>Finds the replies whose case or row is gone, and the stale ones of a row that has a new reply.</summary>
    private static Predicate<RecordedReply> ObsoleteIn(TestFile tests, List<TrialResult> results)
    {
        // A case with a misspelt 'name' key looks like one that is gone.
        var isInDoubt = tests.Problems.Count > 0 || tests.Cases.Any(one => one.Problems.Count > 0);
        var cases = tests.Cases.Select(one => one.Name).ToHashSet();
        var rows = results
            .GroupBy(result => result.Trial.Target.Case?.Name ?? "")
            .Where(same => same.All(result => result is { Counts: true, Reply: not null }))
            .ToDictionary(same => same.Key, same => same.Select(result => result.Reply!.Row).ToHashSet());
        var answered = results
            .Where(IsNew)
            .ToLookup(result => result.Trial.RowKey!.Value, result => result.Trial.Filled!);

        return old =>
            !(isInDoubt || cases.Contains(old.Case))
            || rows.GetValueOrDefault(old.Case)?.Contains(old.Row) == false
            || (answered[old.Key.Row].FirstOrDefault() is { } row && !RequestHash.Fits(old, row));
    }
}
