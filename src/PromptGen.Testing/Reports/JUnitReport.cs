using System.Xml.Linq;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;

namespace PromptGen.Testing.Reports;

/// <summary>A run as JUnit XML, with only what Jenkins's <c>junit-10.xsd</c> allows: a suite for each prompt, and a test case for each entry.</summary>
internal static class JUnitReport
{
    public static string Of(RunOutcome run)
    {
        var suites = run
            .Entries.GroupBy(entry => entry.Case.Score.Target.File.PromptId)
            .Select(same => new XElement(
                "testsuite",
                Text("name", same.Key),
                Counts([.. same]),
                new XAttribute("skipped", same.Count(entry => entry.Standing == Standing.Skipped)),
                Text("file", same.First().Case.Score.Target.File.Source.FullPath),
                same.Select(entry => Case(entry, same.Key))
            ));
        var root = new XElement("testsuites", Text("name", "promptgen"), Counts(run.Entries), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";
    }

    private static XAttribute Text(string name, string value) => new(name, Figures.Printable(value));

    private static XAttribute[] Counts(List<Entry> entries) =>
        [
            new("tests", entries.Count),
            new("failures", entries.Count(entry => entry.Standing == Standing.Failed)),
            new("errors", entries.Count(entry => entry.Standing == Standing.Unanswered)),
        ];

    private static XElement Case(Entry entry, string promptId)
    {
        var summary = string.Join('\n', Summary.Of(entry));
        var output = entry.Only is { } only ? only.Reply?.Text : summary;
        return new XElement(
            "testcase",
            Text("name", entry.Title),
            Text("classname", promptId),
            entry.Only?.Reply?.Time is { } time
                ? new XAttribute("time", Math.Round((decimal)time.TotalSeconds, 3))
                : null,
            Outcome(entry, summary),
            output is null ? null : new XElement("system-out", Figures.Printable(output))
        );
    }

    private static XElement? Outcome(Entry entry, string summary)
    {
        var name = entry.Standing switch
        {
            Standing.Passed => null,
            Standing.Skipped => "skipped",
            Standing.Unanswered => "error",
            _ => "failure",
        };
        var message = entry.Only?.Findings.MaxBy(finding => finding.Standing)?.Message ?? summary.Split('\n')[0];
        return name is null ? null : new XElement(name, Text("message", message), Figures.Printable(summary));
    }
}
