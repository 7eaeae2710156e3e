using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>Prints a run: progress to standard error, and the results to standard output.</summary>
internal static class ConsoleReport
{
    public static Action<TrialResult, int> Progress()
    {
        var (done, turn) = (0, new object());
        return (result, total) =>
        {
            lock (turn)
            {
                done++;
                Terminal.Note(Figures.Printable($"[{done}/{total}] {result.StandingOf().Word()}: {result.Label()}"));
            }
        };
    }

    public static void Print(List<TrialResult> results)
    {
        foreach (var result in results)
        {
            Terminal.Line(Figures.Printable($"{result.StandingOf().Word(), -10} {result.Label()}"));
            foreach (var finding in result.Findings)
                Terminal.Line("  " + Figures.Printable(Describe(finding)).Replace("\n", "\n  "));
        }

        if (
            results.Exists(result =>
                result.Trial.Source is ReplySource.Live or ReplySource.Recorded || result.Trial.Variant.Length > 0
            )
        )
            PrintTable([Comparison.Headings, .. Comparison.Of(results).Select(row => row.Cells)]);
        Terminal.Line($"\n{new Tally(results)}");
    }

    public static string PlaceOf(Finding finding) => $"{finding.Place.Path}({finding.Place.Line + 1})";

    public static string Describe(Finding finding) => $"{PlaceOf(finding)}: {finding.Message}{finding.Comparison}";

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
        Terminal.Line("Tokens and time are means for one reply.");
    }
}
