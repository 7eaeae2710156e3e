using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Testing;

/// <summary>Reads a test file. A key that it does not know is a problem, since a misspelt check would check nothing.</summary>
internal static class TestFileReader
{
    private const string Cases = "cases";

    private static readonly string[] CaseKeys =
    [
        "name",
        "description",
        "input",
        "variables",
        "sends",
        "reply",
        "response",
        "expect",
        .. EvaluationReader.Keys,
    ];

    private static readonly Regex Step = new(
        """\G(?:\.(?<name>[^.\[\]]+)|\[(?<index>[0-9]{1,9})\]|\['(?<name>[^']*)'\]|\["(?<name>[^"]*)"\])"""
    );

    /// <summary>Never throws for what the file holds.</summary>
    public static TestFile Read(SourceFile file)
    {
        var id = PromptPath.TestedId(file.Path)!;
        try
        {
            return Read(file, id, DocumentReader.ReadSettingsFile(file));
        }
        catch (ProblemException fault)
        {
            return new TestFile(file, id, [], [AsTestProblem(fault.Problem)]);
        }
    }

    /// <summary>The same problem as a warning: a test file cannot fail a build.</summary>
    public static Problem AsTestProblem(Problem problem) => problem with { Rule = Rule.BadTest };

    private static TestFile Read(SourceFile file, string id, DataMap root)
    {
        var problems = UnknownKeys(root, "a test file", [Cases, "description"]).ToList();
        var listed = root[Cases]?.Items ?? [];
        if (listed.Count == 0 && problems.Count == 0)
            problems.Add(
                new(
                    Rule.BadTest,
                    root.Entry(Cases)?.KeySpan ?? file.Start,
                    $"A test file needs '{Cases}', with a list of at least one."
                )
            );

        var names = new HashSet<string>();
        return new TestFile(file, id, [.. listed.Select((one, index) => ReadCase(one, index, names))], problems);
    }

    private static TestCase ReadCase(DataNode written, int index, HashSet<string> names)
    {
        var problems = UnknownKeys(written, "a case", CaseKeys).ToList();
        var at = written["name"]?.Span ?? written.Span with { Length = Math.Min(1, written.Span.Length) };
        var wanted = written["name"]?.Text ?? FormattableString.Invariant($"case {index + 1}");
        var name = Names.Unique(wanted, names);
        if (written is not DataMap)
            problems.Add(
                new(
                    Rule.BadTest,
                    at,
                    $"A case must be a mapping, as in {{ name: ..., input: ... }}, and is {written.Describe()}."
                )
            );
        if (name != wanted)
            problems.Add(
                new(
                    Rule.BadTest,
                    at,
                    $"Another case is called '{wanted}'. Recordings and reports need each to have its own name."
                )
            );

        var checks = new CheckReader(problems) { HasColumns = written.Entry("data") is not null };
        var one = new TestCase(name, at)
        {
            Input = MapOf(Either(written, "input", "variables", problems), problems),
            Sends = written.Entry("sends") is { } sends ? checks.ReadOfRequest(sends) : [],
            Reply = Either(written, "reply", "response", problems)?.Value is { IsNull: false } reply ? reply : null,
            Expect = ReadExpectations(written.Entry("expect"), checks, problems),
            Problems = problems,
        };
        return new EvaluationReader(written, problems).AddTo(one);
    }

    private static List<Expectation> ReadExpectations(DataEntry? expect, CheckReader checks, List<Problem> problems)
    {
        if (expect is { Value: not DataMap { Entries.Count: > 0 } })
            problems.Add(
                new(
                    Rule.BadTest,
                    expect.KeySpan,
                    "'expect' must map paths to checks. For the whole reply, write { $: { contains: ... } }."
                )
            );

        return
        [
            .. (expect?.Value.Entries ?? []).Select(entry => new Expectation(
                entry.Key,
                entry.KeySpan,
                ReadPath(entry, problems),
                checks.Read(entry)
            )),
        ];
    }

    private static List<PathStep> ReadPath(DataEntry entry, List<Problem> problems)
    {
        var path = entry.Key switch
        {
            "$" or ['$', '.' or '[', ..] => entry.Key.Substring(1),
            ['[', ..] => entry.Key,
            _ => "." + entry.Key,
        };
        var steps = Step.Matches(path).Cast<Match>().ToList();
        if (steps.Sum(step => step.Length) < path.Length)
            problems.Add(
                new(
                    Rule.BadTest,
                    entry.KeySpan,
                    $"'{entry.Key}' is no path. Write one such as items[0].name, or $ for the whole reply."
                )
            );

        return steps.ConvertAll(step =>
            step.Groups["name"].Success
                ? new PathStep(step.Groups["name"].Value, 0)
                : new PathStep(null, int.Parse(step.Groups["index"].Value, CultureInfo.InvariantCulture))
        );
    }

    private static DataEntry? Either(DataNode written, string key, string otherSpelling, List<Problem> problems)
    {
        if (written.Entry(key) is not null && written.Entry(otherSpelling) is { } second)
            problems.Add(
                new(
                    Rule.BadTest,
                    second.KeySpan,
                    $"'{otherSpelling}' is another spelling of '{key}', which this case has too. Keep one."
                )
            );
        return written.Entry(key) ?? written.Entry(otherSpelling);
    }

    private static DataMap MapOf(DataEntry? entry, List<Problem> problems)
    {
        if (entry is { Value: not DataMap and { IsNull: false } })
            problems.Add(
                new(
                    Rule.BadTest,
                    entry.KeySpan,
                    $"'{entry.Key}' must map the names of inputs to values, and holds {entry.Value.Describe()}."
                )
            );
        return entry?.Value as DataMap ?? [];
    }

    private static IEnumerable<Problem> UnknownKeys(DataNode map, string owner, string[] known) =>
        map
            .Entries.Where(entry => !known.Contains(entry.Key))
            .Select(entry => AsTestProblem(Problems.UnknownKey(entry.KeySpan, entry.Key, owner, known)));
}
