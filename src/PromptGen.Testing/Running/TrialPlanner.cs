using PromptGen.Compiler.Testing;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Turns cases into trials. It calls no model.</summary>
internal sealed class TrialPlanner(IPromptCatalog catalog, RunSettings settings, IRecordings recordings)
{
    private const int MostRowFaults = 5;

    /// <returns>At least one for each target, in their order.</returns>
    public List<Trial> TrialsOf(IEnumerable<TestTarget> targets) =>
        [.. targets.GroupBy(target => target.File).SelectMany(Plan)];

    private static Trial Faulty(TestTarget target, IEnumerable<Finding> findings) =>
        new(target) { Findings = [.. findings] };

    private static Trial Replay(Trial trial, RecordedReply reply) =>
        trial with
        {
            Source = ReplySource.Recorded,
            Model = reply.Model,
            Run = reply.Run,
            Recorded = reply,
        };

    private static IEnumerable<Finding> FaultsOf(CaseRows rows, TestCase one)
    {
        var more = rows.Faults.Count - MostRowFaults;
        return rows
            .Faults.Take(MostRowFaults)
            .Concat(more > 0 ? [$"{Figures.Count(more, "more row")} cannot be read."] : [])
            .Select(fault => Finding.Fault(one.Data!.Span, fault));
    }

    private List<Trial> Plan(IGrouping<TestFile, TestTarget> targets)
    {
        try
        {
            var recorded = recordings.Read(targets.Key);
            return [.. targets.SelectMany(target => Plan(target, recorded))];
        }
        catch (UnreadableRecordingException fault)
        {
            return
            [
                .. targets.Select(target =>
                    Faulty(target, [new Finding(FindingKind.Fault, () => fault.Place, fault.Message)])
                ),
            ];
        }
    }

    private IEnumerable<Trial> Plan(TestTarget target, ILookup<RowKey, RecordedReply> recorded)
    {
        if (target is not { Problems: [], Case: { } one })
            return [Faulty(target, target.Problems.Select(Finding.Of))];

        try
        {
            var reader = new CaseRows(catalog.GetEntry(target.File.PromptId), one);
            var rows = reader.Read(target.Folder);
            List<Finding> faults =
            [
                .. FaultsOf(reader, one),
                .. rows.DistinctBy(row => row.Request.Prompt.Info.Id).SelectMany(CaseTools.Unknown),
            ];
            return faults.Count > 0
                ? [Faulty(target, faults)]
                : Sampled(rows)
                    .Select(row => new Trial(target) { Filled = row })
                    .SelectMany(trial => Plan(trial, [.. recorded[trial.RowKey!.Value]]));
        }
        catch (Exception fault) when (fault is PromptException or DataException)
        {
            return [Faulty(target, [Finding.Fault(one.Data?.Span ?? one.Span, fault.Message)])];
        }
    }

    private List<FilledRow> Sampled(List<FilledRow> rows)
    {
        if (settings.Sample is not { } count)
            return rows;

        var taken = rows.Select(one => one.Row.Key).Distinct().Order(StringComparer.Ordinal).Take(count).ToHashSet();
        return rows.FindAll(one => taken.Contains(one.Row.Key));
    }

    private List<Trial> Plan(Trial trial, List<RecordedReply> recorded)
    {
        var one = trial.Filled!.Case;
        var canned = one.Reply is null
            ? null
            : trial with
            {
                Source = ReplySource.Canned,
                Recorded = recorded.Find(reply => reply.IsCanned),
            };
        var answers = recorded.FindAll(reply => !reply.IsCanned);
        if (!one.NeedsReply)
            return [canned ?? trial];
        if (settings.Connect is null)
            return canned is not null && settings.Models.Count == 0 ? [canned] : Replays(trial, answers);

        var live = settings
            .Models.DefaultIfEmpty()
            .SelectMany(model => Live(trial with { Source = ReplySource.Live, Model = model }, answers));

        // A later run offline uses the canned reply, and needs the verdicts on that one.
        return canned is not null && one.IsJudged && settings.Records ? [.. live, canned] : [.. live];
    }

    private IEnumerable<Trial> Live(Trial trial, List<RecordedReply> recorded)
    {
        var kept = recorded.FindAll(reply =>
            settings.AsksOnlyForMissing
            && reply.Model == trial.Model
            && RequestHash.Fits(reply, trial.Filled!)
            && (
                reply.Calls is not null
                || trial.Request!.Prompt.Settings.Tools.Length == 0
                || trial.Filled!.Case.Calls is null
            )
        );
        var absent = Enumerable
            .Range(1, settings.Repeat)
            .Except(kept.Select(reply => reply.Run))
            .Take(settings.Repeat - kept.Count);
        return kept.Select(reply => Replay(trial, reply)).Concat(absent.Select(run => trial with { Run = run }));
    }

    /// <summary>A trial for each recorded reply, and one without a reply for each model that has none.</summary>
    private List<Trial> Replays(Trial trial, List<RecordedReply> recorded)
    {
        var own = trial.Request!.Prompt.Settings.Model;
        var replays = recorded.ConvertAll(reply => Replay(trial, reply));
        List<Trial> Of(string model) => replays.FindAll(replay => (replay.Model ?? own) == model);

        if (settings.Models.Count > 0)
            return [.. settings.Models.SelectMany(model => Of(model).DefaultIfEmpty(trial with { Model = model }))];
        if (replays.Count == 0)
            return [trial];

        // Other models' replies say nothing of the one that ships.
        return own is not null && Of(own).Count == 0 ? [trial with { Model = own }, .. replays] : replays;
    }
}
