using System.Xml.Linq;
using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>A run as JUnit XML: a suite for each prompt, and a test case for each trial.</summary>
internal static class JUnitReport
{
    public static string Of(List<TrialResult> results)
    {
        var suites = results
            .GroupBy(result => result.Trial.Target.File.PromptId)
            .Select(same => new XElement(
                "testsuite",
                Text("name", same.Key),
                Counts(new Tally([.. same])),
                same.Select(Case)
            ));
        var root = new XElement("testsuites", Text("name", "promptgen"), Counts(new Tally(results)), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";
    }

    private static XAttribute Text(string name, string value) => new(name, Figures.Printable(value));

    private static XAttribute[] Counts(Tally tally) =>
        [
            new("tests", tally.Total),
            new("failures", tally[Standing.Failed]),
            new("errors", tally[Standing.Unanswered]),
            new("skipped", tally[Standing.Skipped]),
        ];

    private static XElement Case(TrialResult result)
    {
        var target = result.Trial.Target;
        var place = target.Span.ToPlace();
        return new XElement(
            "testcase",
            Text("name", result.Label()),
            Text("classname", target.File.PromptId),
            Text("file", place.Path),
            new XAttribute("line", place.Line + 1),
            result.Reply?.Time is { } time ? new XAttribute("time", Math.Round((decimal)time.TotalSeconds, 3)) : null,
            Outcome(result),
            result.Reply is { } reply ? new XElement("system-out", Figures.Printable(reply.Text)) : null
        );
    }

    private static XElement? Outcome(TrialResult result)
    {
        var standing = result.StandingOf();
        if (standing == Standing.Passed)
            return null;

        var name = standing switch
        {
            Standing.Skipped => "skipped",
            Standing.Unanswered => "error",
            _ => "failure",
        };
        return new XElement(
            name,
            Text("message", result.Findings.First(finding => finding.StandingOf() == standing).Message),
            Figures.Printable(string.Join('\n', result.Findings.Select(ConsoleReport.Describe)))
        );
    }
}
