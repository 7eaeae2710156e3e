using PromptGen.Testing.Scoring;
using static System.FormattableString;
using static PromptGen.Testing.Reports.Html;

namespace PromptGen.Testing.Reports;

/// <summary>The confusion matrix of the HTML report, with precision and recall.</summary>
internal static class HtmlLabels
{
    private const int MostMistakes = 5;
    private const int MostLabelsShownAtOnce = 12;

    public static string Of(Confusion confusion)
    {
        var open = confusion.Labels.Count <= MostLabelsShownAtOnce ? " open" : "";
        var mistakes = confusion
            .Mistakes.Take(MostMistakes)
            .Select(one => new[] { one.Expected, Figures.Excerpt(one.Actual), Invariant($"{one.Count}") })
            .ToList();
        var labels = confusion
            .Labels.OrderBy(confusion.Recall)
            .Select(label =>
                new[]
                {
                    label,
                    confusion.Precision(label) is { } precision ? Figures.Percent(precision) : "none",
                    Figures.Percent(confusion.Recall(label)),
                    Invariant($"{confusion.Support(label)}"),
                }
            );
        return $"""
            <h4>Labels of <code>{Text(confusion.Path)}</code></h4>
            {(
                mistakes.Count == 0
                    ? ""
                    : Table("mistakes", ["Expected", "Most often mistaken for", "Replies"], mistakes)
            )}
            <details{open}><summary>Precision and recall, the lowest recall first</summary>
            <div class="scrolls" tabindex="0">{Table(
                "labels",
                ["Label", "Precision", "Recall", "Replies"],
                labels
            )}</div></details>
            <details{open}><summary>Confusion matrix</summary>
            <div class="scrolls" tabindex="0">{Matrix(confusion)}</div></details>
            """;
    }

    private static string Matrix(Confusion confusion) =>
        $"""
            <table class="matrix">
            <thead><tr><th>Expected ↓ Answered →</th>{Each(confusion.Answers, answer =>
                $"<th><span>{Text(Figures.Excerpt(answer))}</span></th>"
            )}</tr></thead>
            <tbody>{Each(confusion.Labels, label =>
                $"<tr><th title=\"{Text(label)}\">{Text(label)}</th>{string.Concat(confusion.Answers.Select(answer => Cell(confusion, label, answer)))}</tr>"
            )}</tbody>
            </table>
            """;

    private static string Cell(Confusion confusion, string label, string answer) =>
        confusion[label, answer] is > 0 and var count
            ? Invariant(
                $"""<td class="{(label == answer ? "passed" : "failed")}" style="--share:{15 + (40 * count / confusion.Support(label))}%" title="{Text(label)} → {Text(answer)}">{count}</td>"""
            )
            : "<td></td>";
}
