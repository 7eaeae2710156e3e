using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Requests;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Turns cases into trials, runs those, and stores their replies if asked.</summary>
internal sealed class TestRunner(IPromptCatalog catalog, RunSettings settings)
{
    private readonly RecordingCache _recordings = new();

    /// <summary>What a run would try. It calls no model.</summary>
    public List<Trial> TrialsOf(IEnumerable<TestTarget> targets) =>
        [.. targets.GroupBy(target => target.File).SelectMany(Plan)];

    /// <param name="targets">What to run.</param>
    /// <param name="progress">Told of each result as it comes, with the number of trials in all. Any thread may call it.</param>
    /// <param name="cancellation">Stops the run. The replies that have come are still recorded.</param>
    /// <returns>At least one result for each target, in their order.</returns>
    public async Task<List<TrialResult>> RunAsync(
        IEnumerable<TestTarget> targets,
        Action<TrialResult, int>? progress,
        CancellationToken cancellation
    )
    {
        var trials = TrialsOf(targets);
        var results = new TrialResult?[trials.Count];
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
                    var result = await new TrialRun(trials[index], settings).RunAsync(token).ConfigureAwait(false);
                    results[index] = result;
                    progress?.Invoke(result, trials.Count);
                })
                .ConfigureAwait(false);
        }
        finally
        {
            if (settings.Records)
                Record(results.OfType<TrialResult>());
        }

        return [.. results.OfType<TrialResult>()];
    }

    private static void Record(IEnumerable<TrialResult> results)
    {
        foreach (
            var same in results.Where(result => result.Reply is not null).GroupBy(result => result.Trial.Target.File)
        )
        {
            // A reply that its judge could not be asked about would take the place of one with verdicts.
            var worthKeeping = same.Where(result => !result.Findings.Any(finding => finding.IsOfService))
                .Select(result => result.Reply!)
                .Where(reply => !reply.IsCanned || reply.Verdicts.Count > 0);
            var requests = same.ToLookup(
                result => (result.Reply!.Case, result.Reply.Variant, result.Reply.Environment),
                result => result.Trial.Request!
            );
            bool IsStale(RecordedReply old) =>
                requests[(old.Case, old.Variant, old.Environment)].FirstOrDefault() is { } request
                && !RequestHash.Fits(old, request);
            RecordingFile.Update(same.Key, [.. worthKeeping], IsStale);
        }
    }

    private static Trial Faulty(TestTarget target, IEnumerable<Finding> findings) =>
        new(target) { Findings = [.. findings] };

    private IEnumerable<Trial> Plan(IGrouping<TestFile, TestTarget> targets)
    {
        try
        {
            var recorded = _recordings.Read(targets.Key);
            return [.. targets.SelectMany(target => Plan(target, recorded))];
        }
        catch (ProblemException unreadable)
        {
            return targets.Select(target => Faulty(target, [Finding.Of(unreadable.Problem)]));
        }
    }

    private IEnumerable<Trial> Plan(TestTarget target, ILookup<(string, string, string?), RecordedReply> recorded)
    {
        if (target is not { Problems: [], Case: { } one })
            return [Faulty(target, target.Problems.Select(Finding.Of))];

        try
        {
            return CaseInputs
                .Fill(catalog.GetEntry(target.File.PromptId), one.Input)
                .SelectMany(request =>
                    Plan(
                        new Trial(target) { Request = request },
                        one,
                        [.. recorded[(one.Name, request.Variant, request.Environment)]]
                    )
                );
        }
        catch (PromptException fault)
        {
            return [Faulty(target, [Finding.Failure(target.Span, fault.Message)])];
        }
    }

    private List<Trial> Plan(Trial trial, TestCase one, List<RecordedReply> recorded)
    {
        var canned = one.Reply is null
            ? null
            : trial with
            {
                Source = ReplySource.Canned,
                Recorded = recorded.Find(reply => reply.IsCanned),
            };
        if (one.Expect.Count == 0)
            return [canned ?? trial];
        if (settings.Connect is null)
            return canned is not null && settings.Models.Count == 0 ? [canned] : Replays(trial, recorded);

        var live = ModelsToAsk.SelectMany(model =>
            Enumerable
                .Range(1, settings.Repeat)
                .Select(run => trial with { Source = ReplySource.Live, Model = model, Run = run })
        );

        // A later run offline uses the canned reply, and needs the verdicts on that one.
        var isJudged = one
            .Expect.SelectMany(expectation => expectation.Checks)
            .Any(check => check.Kind == CheckKind.Judge);
        return canned is not null && isJudged && settings.Records ? [.. live, canned] : [.. live];
    }

    private IEnumerable<string?> ModelsToAsk => settings.Models.DefaultIfEmpty();

    /// <summary>A trial for each recorded reply, and one without a reply for each model that has none.</summary>
    private List<Trial> Replays(Trial trial, List<RecordedReply> recorded)
    {
        var own = trial.Request!.Prompt.Settings.Model;
        var replays = recorded
            .Where(reply => !reply.IsCanned)
            .Select(reply =>
                trial with
                {
                    Source = ReplySource.Recorded,
                    Model = reply.Model,
                    Run = reply.Run,
                    Recorded = reply,
                }
            )
            .ToList();
        List<Trial> Of(string model) => replays.FindAll(replay => (replay.Model ?? own) == model);

        if (settings.Models.Count > 0)
            return [.. settings.Models.SelectMany(model => Of(model).DefaultIfEmpty(trial with { Model = model }))];
        if (replays.Count == 0)
            return [trial];

        // Other models' replies say nothing of the one that ships.
        return own is not null && Of(own).Count == 0 ? [trial with { Model = own }, .. replays] : replays;
    }
}
