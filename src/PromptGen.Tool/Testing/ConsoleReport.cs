using PromptGen.Testing;
using PromptGen.Testing.Reports;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;

namespace PromptGen.Tool.Testing;

/// <summary>Prints a run's results to standard output.</summary>
internal static class ConsoleReport
{
    public static void Print(RunOutcome run)
    {
        foreach (var entry in run.Entries)
        {
            Terminal.Line(Figures.Printable($"{entry.Standing.Word(), -10} {entry.Title}"));
            foreach (var remark in Summary.Of(entry))
                Terminal.Line("  " + Figures.Printable(remark.ToString()).Replace("\n", "\n  "));
        }

        foreach (var remark in Summary.Of(run))
            Terminal.Line(Figures.Printable(remark.ToString()));

        var trials = run.Cases.SelectMany(one => one.Score.Results).Select(result => result.Trial);
        if (trials.Any(trial => trial.Source is ReplySource.Live or ReplySource.Recorded || trial.Variant.Length > 0))
            PrintTable([ModelTotals.Headings, .. ModelTotals.Of(run).Select(row => row.Cells)]);
        Terminal.Line($"\n{Summary.Totals(run)}");
    }

    private static void PrintTable(List<string[]> rows)
    {
        var columns = Enumerable
            .Range(0, rows[0].Length)
            .Where(index => rows.Skip(1).Any(row => row[index].Length > 0))
            .Select(index => (Index: index, Width: rows.Max(row => row[index].Length)))
            .ToList();
        Terminal.Line("");
        foreach (var row in rows)
            Terminal.Line(
                Figures.Printable(
                    string.Join("  ", columns.Select(column => row[column.Index].PadRight(column.Width))).TrimEnd()
                )
            );
        Terminal.Line(ModelTotals.Note);
    }
}
