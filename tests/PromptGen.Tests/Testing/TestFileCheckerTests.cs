using Microsoft.CodeAnalysis;
using PromptGen.Testing;

namespace PromptGen.Tests.Testing;

/// <summary>Each case is both built and run, so that the build's warnings and the runner cannot drift apart.</summary>
public sealed class TestFileCheckerTests : IDisposable
{
    private const string Fits = "urgency: 4, status: needs_info, tags: [a], done: true";
    private const string Replied = "input: { ticket: t }, reply: { " + Fits + " }, ";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["triage.md"] = """
            ---
            ticket: Words
            max_words?(int): How many
            tone?(very_dry|warm): How
            user?(User): Who
            output:
              schema: { urgency: integer, status(enum): [ready, needs_info], tags(array): string, done: boolean, note?: string }
            ---
            {{ ticket }} {{ max_words }} {{ tone }} {{ if user }}{{ user.name }}{{ end }}
            """,
        ["greet.md"] =
            "---\nstyle(formal|casual): How\ninput:\n  vary: { style: { formal: 1, casual: 1 } }\n---\n{style}",
        ["whole.prompt"] = "---\ninput:\n  schema: User\n---\n{{name}}",
        ["q/[level]/new-user/ask.md"] = "{level} {topic}",
        ["q/[level]/expert/ask.md"] = "{depth}",
    };

    private static readonly IPromptCatalog Library = (IPromptCatalog)Project().Build().Library();

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("triage", "input: { Ticket: 1.10, MaxWords: 2.0, tone: VeryDry, user: { NAME: 5 } }")]
    [InlineData(
        "triage",
        "input: { ticket: t, tone: null }, reply: 'So: {urgency: 4, status: \"ready\", tags: [], done: true}'"
    )]
    [InlineData(
        "triage",
        "input: { ticket: t }, reply: { Urgency: '4', status: Needs Info, tags: [], done: 'true', x: 1 }"
    )]
    [InlineData("triage", Replied + "expect: { Urgency: '4', note: null, 'tags[3]': null, tags: { min: 1 } }")]
    [InlineData(
        "triage",
        Replied + "expect: { status: { one_of: [needs_info, gone], contains: info, not_contains: x } }"
    )]
    [InlineData("greet", "input: { vary_by: 7 }, reply: Hi, expect: { $: { max: 2 } }")]
    [InlineData("whole", "input: { name: Ann }")]
    [InlineData("q/ask", "input: { Level: NewUser, topic: t, depth: 1 }")]
    [InlineData("q/[level]/expert/ask", "input: { depth: 1 }")]
    public async Task A_case_that_passes_gets_no_warning(string id, string written)
    {
        Assert.Empty(Warnings(id, written));
        Assert.Equal(PromptTestOutcome.Passed, await RunAsync(id, written));
    }

    [Theory]
    [InlineData("triag", "input: {}", "", "no prompt or route 'triag' for this test file. Did you mean 'triage'?")]
    [InlineData("triage", "inptu: {}", "inptu", "Did you mean 'input'?")]
    [InlineData("triage", "input: { tikcet: t }", "tikcet", "no input 'tikcet'. Did you mean 'ticket'?")]
    [InlineData("triage", "name: bare", "bare", "lacks the input 'ticket'")]
    [InlineData("triage", "input: { ticket: t, max_words: 1.5 }", "1.5", "'max_words' takes int")]
    [InlineData("triage", "input: { ticket: t, tone: wram }", "wram", "Did you mean 'warm'?")]
    [InlineData(
        "triage",
        "input: { ticket: t, user: { name: a, initial: a } }",
        "initial",
        "no 'user.initial' to give"
    )]
    [InlineData("triage", Replied + "expect: { urgncy: 4 }", "urgncy", "Did you mean 'urgency'?")]
    [InlineData("triage", Replied + "expect: { tags.first: a }", "tags.first", "needs an index")]
    [InlineData("triage", Replied + "expect: { status: NeedsInfo }", "NeedsInfo", "Did you mean 'needs_info'?")]
    [InlineData("triage", Replied + "expect: { urgency: high }", "high", "Its type is int")]
    [InlineData("triage", Replied + "expect: { urgency: null }", "null", "never null")]
    [InlineData("triage", Replied + "expect: { done: { min: 1 } }", "min", "its type is bool")]
    [InlineData("triage", Replied + "sends: { min: 2, max: 1 }", "min", "'min' is above 'max'")]
    [InlineData(
        "triage",
        """input: { ticket: t }, reply: '{"urgency": 4, "status": "redy", "tags": [], "done": true}'""",
        "\"redy\"",
        "Did you mean 'ready'?"
    )]
    [InlineData("greet", "reply: Hi, expect: { text: Hi }", "text", "free text")]
    [InlineData("whole", "input: { nmae: Ann }", "nmae", "Did you mean 'Name'?")]
    [InlineData("q/ask", "name: lost, input: { depth: 1 }", "lost", "lacks the route value 'level'")]
    [InlineData("q/ask", "input: { level: exprt }", "exprt", "Did you mean 'expert'?")]
    [InlineData("q/ask", "name: other, input: { level: expert, topic: t }", "other", "lacks the input 'depth'")]
    public async Task A_case_that_must_fail_gets_one_warning(string id, string written, string marked, string message)
    {
        var warning = Assert.Single(Warnings(id, written));

        Assert.Equal(("PG0401", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Contains(message, warning.GetMessage(null), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(marked, FileOf(written)[warning.Location.SourceSpan.Start..warning.Location.SourceSpan.End]);
        Assert.Equal(PromptTestOutcome.Failed, await RunAsync(id, written));
    }

    [Fact]
    public void A_prompt_with_errors_leaves_its_cases_unjudged()
    {
        var project = new TestProject { ["a.md"] = "{{ if }}", ["a.test.yaml"] = FileOf("input: { x: 1 }") };

        Assert.DoesNotContain("PG0401", project.Build().Ids);
    }

    [Fact]
    public void Another_tools_test_file_is_no_prompt_and_no_error()
    {
        var build = new TestProject { ["a.md"] = "A", ["b.test.yaml"] = "template: '{{f.g}}'" }.Build();

        Assert.Equal(["PG0401"], build.Ids);
    }

    private static TestProject Project() =>
        new(Files) { Code = "public record User(string Name) { public string Initial => Name[..1]; }" };

    private static string FileOf(string written) => $"cases:\n  - {{ {written} }}";

    private static List<Diagnostic> Warnings(string id, string written)
    {
        var project = Project();
        project[id + ".test.yaml"] = FileOf(written);
        var all = project.Driver().RunGenerators(project.Compilation()).GetRunResult().Diagnostics;
        return [.. all.Where(one => one.Location.GetLineSpan().Path.EndsWith(".test.yaml", StringComparison.Ordinal))];
    }

    private async Task<PromptTestOutcome> RunAsync(string id, string written)
    {
        _folder[id + ".test.yaml"] = FileOf(written);
        var tests = PromptTests.Load(Library, _folder.Root);
        return (await tests.RunAsync(Assert.Single(tests.Names))).Outcome;
    }
}
