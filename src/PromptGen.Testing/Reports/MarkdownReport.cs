using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;
using PromptGen.Values;

namespace PromptGen.Testing.Reports;

/// <summary>A run as a comment for a pull request. Every text from outside stands in a code span.</summary>
internal static partial class MarkdownReport
{
    /// <summary>With these, a report stays below the size that hosts allow a comment.</summary>
    private const int MostCases = 25;

    private const int LongestQuote = 240;

    public static string Of(RunOutcome run)
    {
        var text = new StringBuilder($"## Prompt tests: {Summary.Totals(run)}\n\n");
        if (run.BaselineName is { } baseline)
            text.Append(CultureInfo.InvariantCulture, $"Compared with {Code(baseline)}.\n\n");

        var notable = run
            .Entries.Where(entry => entry.Only is null || entry.Standing != Standing.Passed)
            .OrderByDescending(entry => entry.Standing)
            .ToList();
        var shown = notable.Take(MostCases).ToList();
        if (shown.Count > 0)
            text.Append("| Case | Result | Rate | Change |\n|---|---|---|---|\n")
                .AppendJoin("", shown.Select(Row))
                .Append('\n');
        if (notable.Count > shown.Count)
            text.Append(
                CultureInfo.InvariantCulture,
                $"{Figures.Count(notable.Count - shown.Count, "more case")} cannot be shown here.\n\n"
            );

        foreach (var entry in shown.Where(entry => entry.Standing != Standing.Passed || entry.Case.IsCompared))
            text.Append(CultureInfo.InvariantCulture, $"### {Code(entry.Title)}\n\n")
                .Append(List(Summary.Of(entry)))
                .Append('\n');
        return text.Append(List(Summary.Of(run))).ToString().TrimEnd() + "\n";
    }

    private static string Row(Entry entry)
    {
        var result = entry.Standing == Standing.Failed ? "**failed**" : entry.Standing.Word();
        var rate = entry.Only is null ? Summary.Rate(entry.Case.Score) : "";
        var change = entry is { Only: null, Case.Change: { Shared: > 0 } known } ? Summary.Points(known) : "";
        return $"| {Code(entry.Title).Replace("|", "\\|")} | {result} | {rate} | {change} |\n";
    }

    private static string List(IEnumerable<Remark> remarks) =>
        string.Concat(
            remarks.Select(remark =>
                $"- {(remark with { Quoted = remark.Quoted.Length == 0 ? "" : Code(remark.Quoted) })}\n"
            )
        );

    private static string Code(string text)
    {
        var line = Figures.Printable(text).ReplaceLineEndings(" ");
        line = line.Length > LongestQuote ? TextCut.Before(line, LongestQuote) + "…" : line;
        var fence = new string('`', Backticks().Matches(line).Select(run => run.Length).DefaultIfEmpty().Max() + 1);
        return fence.Length == 1 ? $"`{line}`" : $"{fence} {line} {fence}";
    }

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
