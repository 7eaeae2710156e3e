using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;
using static System.FormattableString;
using static PromptGen.Testing.Reports.Html;

namespace PromptGen.Testing.Reports;

/// <summary>A run as one page without scripts, which loads nothing.</summary>
internal static class HtmlReport
{
    private static readonly Standing[] BarOrder =
    [
        Standing.Passed,
        Standing.Failed,
        Standing.Unanswered,
        Standing.Skipped,
    ];

    public static string Of(RunOutcome run)
    {
        var totals = ModelTotals.Of(run);
        var confusions = run.Cases.ToDictionary(one => one.Score, one => Confusion.Of(one.Score));
        var cases = run
            .Entries.GroupBy(entry => entry.Case.Score)
            .OrderByDescending(same => (same.Max(entry => entry.Standing), same.Key.HasData));
        var mostLabels = confusions
            .Values.SelectMany(all => all)
            .Select(one => one.Labels.Count)
            .DefaultIfEmpty()
            .Max();
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Prompt tests: {Summary.Totals(run)}</title>
            <style>
            {Styles()}{HtmlRows.FilterRules(mostLabels)}
            </style>
            </head>
            <body>
            <h1>Prompt tests</h1>
            <p class="total">{Each(BarOrder.Where(standing => run.Count(standing) > 0), standing =>
                Badge(standing, $"{run.Count(standing)} {standing.Word()}")
            )}</p>
            <p class="quiet">{Invariant($"{run.Date:yyyy-MM-dd HH:mm} UTC")}{(
                run.BaselineName is { } baseline ? ", compared with " + Text(baseline) : ""
            )}</p>
            {Remarks(Summary.Of(run))}
            <h2>Models</h2>
            <div class="card chart">{Each(totals, Bar)}</div>
            <div class="card scrolls" tabindex="0">{Table(
                "models",
                ModelTotals.Headings,
                totals.Select(row => row.Cells)
            )}</div>
            <p class="quiet">{ModelTotals.Note}</p>
            <h2>Cases</h2>
            {Each(cases, same => Case([.. same], confusions[same.Key]))}
            </body>
            </html>

            """;
    }

    private static string Styles()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Remarks(IEnumerable<Remark> remarks) =>
        $"""<ul class="remarks">{Each(remarks, remark => $"""<li>{Text(remark.Words)} <span class="quiet">{Text(remark.Quoted)}</span></li>""")}</ul>""";

    private static string Bar(ModelTotals row)
    {
        var parts = new List<string>();
        var start = 0;
        foreach (
            var same in row
                .Results.GroupBy(result => result.Standing)
                .OrderBy(same => Array.IndexOf(BarOrder, same.Key))
        )
        {
            var (count, word) = (same.Count(), same.Key.Word());
            parts.Add(
                Invariant(
                    $"""<rect class="{word}" x="{start}" width="{count}" height="1"><title>{count} {word}</title></rect>"""
                )
            );
            start += count;
        }

        return $"""
            <div class="name">{Text(row.Model)} <span class="quiet">{Text(row.Variant)}</span></div>
            <svg role="img" aria-label="{row.PassRate}" viewBox="0 0 {start} 1" preserveAspectRatio="none">{string.Concat(
                parts
            )}</svg>
            <div class="rate">{row.PassRate}</div>
            """;
    }

    private static string Case(List<Entry> entries, List<Confusion> confusions)
    {
        var (first, outcome) = (entries[0], entries[0].Case);
        var body = outcome.IsSummed
            ? Remarks(Summary.Of(first)) + Each(confusions, HtmlLabels.Of) + new HtmlRows(outcome, confusions).Render()
            : Each(entries, Reply);
        return $"""
            <section class="card">
            <h3>{(outcome.IsSummed ? Badge(first.Standing) : "")} {Text(outcome.Score.Title)}</h3>
            {body}
            </section>
            """;
    }

    private static string Reply(Entry entry)
    {
        var (result, trial) = (entry.Only!, entry.Only!.Trial);
        string?[] parts =
        [
            trial.Answerer,
            trial.Run > 1 ? $"run {trial.Run}" : null,
            trial.Source == ReplySource.Recorded ? "recorded" : null,
        ];
        return $"""
            <details{(entry.Standing == Standing.Passed ? "" : " open")}>
            <summary>{Badge(entry.Standing)} {Text(string.Join(" · ", parts.OfType<string>()))}{HtmlRows.RetryMark([
                result,
            ])}</summary>
            {(trial.Filled is { } row ? HtmlRows.Request(row) : "")}
            {HtmlRows.Reply(result)}
            </details>
            """;
    }
}
