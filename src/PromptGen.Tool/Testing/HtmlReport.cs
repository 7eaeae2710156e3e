using System.Net;
using PromptGen.Testing.Running;
using static System.FormattableString;

namespace PromptGen.Tool.Testing;

/// <summary>A run as one page without scripts, which loads nothing. Every text from outside goes through <see cref="Text"/>.</summary>
internal static class HtmlReport
{
    private static readonly Standing[] BarOrder =
    [
        Standing.Passed,
        Standing.Failed,
        Standing.Unanswered,
        Standing.Skipped,
    ];

    public static string Of(List<TrialResult> results)
    {
        var tally = new Tally(results);
        var rows = Comparison.Of(results);
        var cases = results
            .GroupBy(result => result.Trial.Target)
            .OrderByDescending(same => same.Max(result => result.StandingOf()));
        var legend = BarOrder.Where(standing => tally[standing] > 0);
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Prompt tests: {tally}</title>
            <style>
            {Styles()}</style>
            </head>
            <body>
            <h1>Prompt tests</h1>
            <p class="total">{Each(legend, standing => Badge(standing, $"{tally[standing]} {standing.Word()}"))}</p>
            <h2>Pass rate</h2>
            <div class="card chart">{Each(rows, Bar)}</div>
            <h2>Comparison</h2>
            <div class="card scrolls" tabindex="0">{Table(rows)}</div>
            <p class="quiet">Tokens and time are means for one reply, without the judge and without waits for a rate limit.</p>
            <h2>Cases</h2>
            {Each(cases, Case)}
            </body>
            </html>

            """;
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Figures.Printable(text));

    private static string Each<T>(IEnumerable<T> items, Func<T, string> markup) =>
        string.Join('\n', items.Select(markup));

    private static string Badge(Standing standing, string text) =>
        $"""<span class="badge {standing.Word()}">{text}</span>""";

    private static string Styles()
    {
        using var reader = new StreamReader(
            typeof(HtmlReport).Assembly.GetManifestResourceStream("Testing/report.css")!
        );
        return reader.ReadToEnd();
    }

    private static string Bar(Comparison row)
    {
        var parts = new List<string>();
        var start = 0;
        foreach (var standing in BarOrder.Where(standing => row.Tally[standing] > 0))
        {
            var count = row.Tally[standing];
            parts.Add(
                Invariant(
                    $"""<rect class="{standing.Word()}" x="{start}" width="{count}" height="1"><title>{count} {standing.Word()}</title></rect>"""
                )
            );
            start += count;
        }

        return $"""
            <div class="name">{Text(row.Model)} <span class="quiet">{Text(row.Variant)}</span></div>
            <svg role="img" aria-label="{row.Tally}" viewBox="0 0 {row.Tally.Total} 1" preserveAspectRatio="none">{string.Concat(
                parts
            )}</svg>
            <div class="rate">{row.Tally.PassRate}</div>
            """;
    }

    private static string Table(List<Comparison> rows) =>
        $"""
            <table>
            <thead><tr>{Each(Comparison.Headings, heading => $"<th>{heading}</th>")}</tr></thead>
            <tbody>{Each(rows, row => $"<tr>{Each(row.Cells, cell => $"<td>{Text(cell)}</td>")}</tr>")}</tbody>
            </table>
            """;

    private static string Case(IGrouping<TestTarget, TrialResult> same) =>
        $"""
            <section class="card">
            <h3>{Text(same.Key.Name)} <span class="quiet">{new Tally([.. same])}</span></h3>
            {Each(same, Trial)}
            </section>
            """;

    private static string Trial(TrialResult result)
    {
        var (trial, standing) = (result.Trial, result.StandingOf());
        string[] parts =
        [
            Comparison.ModelOf(trial),
            trial.Variant,
            trial.Run > 1 ? $"run {trial.Run}" : "",
            trial.Source == ReplySource.Recorded ? "recorded" : "",
        ];
        var time = result.Reply?.Time is { } known ? Figures.Time(known) : "";
        var reply = result.Reply is null
            ? """<p class="quiet">There is no reply.</p>"""
            : $"<dl>{Value("Reply", result.Reply.Text)}</dl>";
        return $"""
            <details{(standing == Standing.Passed ? "" : " open")}>
            <summary>{Badge(standing, standing.Word())} {Text(
                string.Join(" · ", parts.Where(part => part.Length > 0))
            )} <span class="quiet">{time}</span></summary>
            {Each(result.Findings, Finding)}
            {reply}
            </details>
            """;
    }

    private static string Finding(Finding finding) =>
        $"""
            <div class="finding {finding.StandingOf().Word()}">
            <p><code class="quiet">{Text(ConsoleReport.PlaceOf(finding))}</code> {Text(finding.Message)}</p>
            <dl>{Value("Expected", finding.Expected)}{Value("Actual", finding.Actual)}</dl>
            </div>
            """;

    // A browser drops one line break after <pre>, which must not be the text's own.
    private static string Value(string name, string? text) =>
        text is null ? "" : $"<dt>{name}</dt><dd><pre>\n{Text(text)}</pre></dd>";
}
