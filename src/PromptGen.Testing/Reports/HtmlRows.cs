using Microsoft.Extensions.AI;
using PromptGen.Inputs;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;
using static PromptGen.Testing.Reports.Html;

namespace PromptGen.Testing.Reports;

/// <summary>The rows of one case in the HTML report. Style rules filter them, so the page needs no script.</summary>
internal sealed class HtmlRows(CaseOutcome outcome, List<Confusion> confusions)
{
    /// <summary>A browser grows slow with more. The JSON report has them all.</summary>
    private const int MostRows = 5000;

    private readonly HashSet<string> _worse = [.. outcome.Change?.Worse.Select(row => row.Row.Key) ?? []];
    private readonly HashSet<string> _better = [.. outcome.Change?.Better.Select(row => row.Row.Key) ?? []];
    private readonly List<string> _labels = confusions is [var first, ..] ? first.Labels : [];

    /// <summary>The rules that hide the rows which a filter does not choose.</summary>
    public static string FilterRules(int labels) =>
        Each(
            Enum.GetValues<Standing>()
                .Select(Figures.Word)
                .Concat(["worse", "better"])
                .Concat(Enumerable.Range(0, labels).Select(index => $"label{index}")),
            name => $$""".filters:has([value="{{name}}"]:checked) + .rows > :not(.is-{{name}}) { display: none; }"""
        );

    public static string Request(FilledRow row) =>
        $"""
            <dl>{Each(row.Row.Inputs, input => Value(input.Key, input.Value.Text ?? input.Value.ToString()))}</dl>
            <details class="request"><summary>Request</summary><dl>{Each(row.Request.Messages, message =>
                Value(message.Role.Value, ContentsOf(message))
            )}</dl></details>
            """;

    public static string Reply(TrialResult result)
    {
        var reply = result.Reply is { } known
            ? $"""<dl>{Value("Calls", known.Calls is [_, ..] ? string.Join('\n', known.Calls) : null)}{Value("Reply", known.Text)}</dl><p class="quiet">{Costs(known)}</p>"""
            : """<p class="quiet">There is no reply.</p>""";
        return Each(result.Findings, Finding) + reply;
    }

    public static string RetryMark(IEnumerable<TrialResult> results) =>
        results.Any(result => result.Reply?.Attempts > 1) ? """ <span class="mark">after a retry</span>""" : "";

    public string Render()
    {
        var rows = outcome.Score.Rows;
        var shown = rows.OrderByDescending(row =>
                (_worse.Contains(row.Row.Key), row.Standing, _better.Contains(row.Row.Key))
            )
            .Take(MostRows);
        var kinds = rows.SelectMany(KindsOf).GroupBy(kind => kind);
        var labels = _labels.Select((label, index) => $"""<option value="label{index}">{Text(label)}</option>""");
        return $"""
            <h4>Rows</h4>
            {(
                rows.Count > MostRows
                    ? $"""<p class="quiet">These are {MostRows} of them, the failed ones first. The JSON report has all.</p>"""
                    : ""
            )}
            <div class="filters">
            <label>Show <select><option>all ({rows.Count})</option>{Each(kinds, same =>
                $"""<option value="{same.Key}">{same.Key} ({same.Count()})</option>"""
            )}</select></label>
            {(
                _labels.Count == 0
                    ? ""
                    : $"<label>Expected <select><option>any label</option>{string.Concat(labels)}</select></label>"
            )}
            </div><div class="rows scrolls" tabindex="0">{Each(shown, Row)}</div>
            """;
    }

    private static string ContentsOf(ChatMessage message) =>
        string.Join('\n', message.Contents.Select(content => TokenCounter.TextOf(content) ?? "(media)"));

    private static string Costs(RecordedReply reply)
    {
        string?[] parts =
        [
            reply.InputTokens is { } sent ? $"{sent} tokens in" : null,
            reply.CachedTokens is > 0 and var cached ? $"{cached} cached" : null,
            reply.OutputTokens is { } written ? $"{written} out" : null,
            reply.Time is { } time ? Figures.Time(time) : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    private static string Finding(Finding finding) =>
        $"""
            <div class="finding {finding.Standing.Word()}">
            <p><code class="quiet">{Text(finding.Line)}</code> {Text(finding.Message)}</p>
            <dl>{Value("Expected", finding.Expected)}{Value("Actual", finding.Actual)}</dl>
            </div>
            """;

    private string? FlipOf(RowScore row) =>
        _worse.Contains(row.Row.Key) ? "worse"
        : _better.Contains(row.Row.Key) ? "better"
        : null;

    private IEnumerable<string> KindsOf(RowScore row) => new[] { row.Standing.Word(), FlipOf(row) }.OfType<string>();

    private string Row(RowScore row)
    {
        var label = row
            .Runs.SelectMany(run => run.Labels)
            .FirstOrDefault(one => confusions is [var first, ..] && one.Path == first.Path);
        var kinds = KindsOf(row).Concat(label is null ? [] : [$"label{_labels.IndexOf(label.Expected)}"]);
        return $"""
            <details class="{string.Join(' ', kinds.Select(kind => "is-" + kind))}">
            <summary>{Badge(row.Standing)}{(
                FlipOf(row) is { } flip ? $""" <span class="mark">{flip}</span>""" : ""
            )}{RetryMark(row.Runs)} {Text(row.Row.Label)} <span class="quiet">{Text(row.Reason)}</span></summary>
            {Request(row.Runs[0].Trial.Filled!)}
            {Each(row.Runs, Reply)}
            </details>
            """;
    }
}
