using System.Globalization;
using PromptGen.Compiler.Data;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;

namespace PromptGen.Testing.Reports;

/// <summary>Every row's result, for programs and for a later run's <see cref="Baseline"/>. Each row is one line.</summary>
internal static class JsonReport
{
    public static string Of(RunOutcome run)
    {
        var root = new DataMap
        {
            { "formatVersion", Baseline.ReportVersion },
            { "date", run.Date.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture) },
            { "outcome", run.Standing.Word() },
            { "baseline", run.BaselineName },
        };
        var standings = run.Entries.ToLookup(entry => entry.Case.Score, entry => entry.Standing);
        return WithLines(root, "cases", run.Cases.Select(one => Case(one, standings[one.Score].Max()))) + "\n";
    }

    private static string WithLines(DataMap owner, string key, IEnumerable<string> lines) =>
        $"{owner.ToString()[..^1]},\"{key}\":[\n{string.Join(",\n", lines)}\n]}}";

    private static DataScalar Number(double? number) =>
        number is { } known
            ? new(ScalarKind.Number, known.ToString("R", CultureInfo.InvariantCulture))
            : DataScalar.Null;

    private static string Case(CaseOutcome outcome, Standing standing)
    {
        var score = outcome.Score;
        var written = new DataMap
        {
            { "name", score.Key.Name },
            { "variant", score.Key.Variant },
            { "model", score.Model },
            { "outcome", standing.Word() },
            { "rate", Number(score.Rate) },
            { "interval", score.Interval is var (low, high) ? new DataList([Number(low), Number(high)]) : null },
            { "passRate", Number(outcome.Needed) },
            { "change", outcome.Change is { } change ? Of(change) : null },
            { "findings", score.Rows.Count == 0 ? Findings(score.Results[0]) : null },
        };
        return WithLines(written, "rows", score.Rows.Select(row => Of(row).ToString()));
    }

    private static DataMap Of(Change change) =>
        new()
        {
            { "model", change.Model },
            { "sharedRows", change.Shared },
            { "before", Number(change.Before) },
            { "after", Number(change.After) },
            { "worse", DataList.Of(change.Worse.Select(row => row.Row.Key)) },
            { "better", DataList.Of(change.Better.Select(row => row.Row.Key)) },
            { "onlyNow", DataList.Of(change.OnlyNow) },
            { "onlyBefore", DataList.Of(change.OnlyBefore) },
            { "p", Number(change.P) },
            { "adjustedP", Number(change.AdjustedP) },
        };

    private static DataMap Of(RowScore row) =>
        new()
        {
            { "key", row.Row.Key },
            { "row", Number(row.Row.Number) },
            { "label", row.Row.Label },
            { "inputs", row.Row.Inputs },
            { "score", Number(row.Score) },
            { "runs", new DataList(row.Runs.Select(Of)) },
        };

    private static DataMap Of(TrialResult result)
    {
        string[] ofRecording = ["case", "row", "variant", "model", "request"];
        var reply = result.Reply is null
            ? []
            : ReplyJson.Write(result.Reply).Where(entry => !ofRecording.Contains(entry.Key));
        return new DataMap(reply) { { "outcome", result.Standing.Word() }, { "findings", Findings(result) } };
    }

    private static DataList? Findings(TrialResult result) =>
        DataList.UnlessEmpty(
            result.Findings.Select(finding => new DataMap
            {
                { "message", finding.Message },
                { "expected", finding.Expected },
                { "actual", finding.Actual },
            })
        );
}
