using System.Text.Json;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;
using PromptGen.Loading;
using PromptGen.Testing;

namespace PromptGen.Tests.Testing;

/// <summary>Test files, run against a compiled library and against the loader.</summary>
public sealed class PromptTestsTests : IDisposable
{
    private const string Good =
        """{"urgency": 4, "status": "ready", "tags": ["a bill"], "due": "2030-01-31T09:00:00Z"}""";
    private const string Judged = "{ input: { ticket: t }, expect: { urgency: 4, $: { judge: Is kind } } }";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["triage.md"] = """
            ---
            ticket: Words
            model: openai/small
            output:
              schema: { urgency: integer, status(enum): [ready, needs_info], tags(array): string, due: datetime, note?: string }
            ---
            Sort: {ticket}
            """,
        ["greet.md"] =
            "---\nstyle(formal|casual): How\ninput:\n  vary: { style: { formal: 1, casual: 0 } }\n---\nBe {style}",
    };

    private static readonly IPromptCatalog Library = (IPromptCatalog)new TestProject(Files).Build().Library();

    private readonly TempFolder _folder = new();
    private readonly LoopbackService _service = new();

    private PromptTestOptions Recording => new() { Client = _service.Client(anthropic: false), Record = true };

    public void Dispose()
    {
        _folder.Dispose();
        _service.Dispose();
    }

    [Theory]
    [InlineData("urgency: 4.0", null)]
    [InlineData("urgency: 3", "expected: 3\n  actual:   4")]
    [InlineData("Urgency: { min: 4, max: 4, one_of: [1, 4] }", null)]
    [InlineData("urgency: { min: 5 }", "at least 5")]
    [InlineData("status: { one_of: [needs_info] }", "actual:   \"ready\"")]
    [InlineData("status: { min: 1 }", "fails 'min'")]
    [InlineData("tags: [a bill], 'tags[0]': { matches: ^a b, max: 6 }", null)]
    [InlineData("tags: { min: 2 }", "1 items")]
    [InlineData("tags: { not_contains: bill }", "not to contain \"bill\"")]
    [InlineData("'tags[1]': { not_contains: x }", "actual:   nothing")]
    [InlineData("due: 2030-01-31T10:00:00+01:00, note: null", null)]
    [InlineData("nota: null", "has no 'nota'")]
    [InlineData("$: { contains: [ready, a bill], max_tokens: 100 }", null)]
    [InlineData("$: { contains: urgency }", "fails 'contains'")]
    [InlineData("$: { not_contains: '{ticket}' }", "is only text here")]
    [InlineData("$: { judge: 'Names {{ticket}}' }", "is only text here")]
    [InlineData("$: { max_tokens: 3 }", "at most 3 tokens")]
    [InlineData("$: { equals: { urgency: 4 } }", "fails 'equals'")]
    [InlineData("urgency: { mni: 3 }", "Did you mean 'min'?")]
    [InlineData("urgency: {}", "has no check")]
    [InlineData("status: { contains: '' }", "not empty")]
    public async Task A_check_holds_or_says_where_and_why_not(string expect, string failure)
    {
        var result = await RunAsync($"{{ input: {{ ticket: t }}, reply: '{Good}',\n      expect: {{ {expect} }} }}");

        Assert.True(result.Passed == failure is null, result.Message);
        Assert.Contains(failure is null ? "" : "triage.test.yaml(3): triage: case 1", result.Message);
        Assert.Contains(failure ?? "", result.Message);
    }

    [Theory]
    [InlineData("{ variables: { ticket: 1.10 }, sends: 'Sort: 1.10' }", PromptTestOutcome.Passed, "")]
    [InlineData("{ input: { ticket: t }, sends: { contains: other } }", PromptTestOutcome.Failed, "Sort: t")]
    [InlineData("{ input: { tiket: t } }", PromptTestOutcome.Failed, "no input 'tiket'")]
    [InlineData("{ input: { ticket: t }, response: { urgency: 1 } }", PromptTestOutcome.Failed, "$.status")]
    [InlineData("{ input: { ticket: t }, expect: { urgency: 4 } }", PromptTestOutcome.Skipped, "no reply")]
    [InlineData(
        $"{{ input: {{ ticket: t }}, reply: '{Good}', expect: {{ $: {{ judge: Is kind }} }} }}",
        PromptTestOutcome.Skipped,
        "no verdict"
    )]
    [InlineData("[", PromptTestOutcome.Failed, "triage.test.yaml")]
    public async Task What_was_not_checked_never_passes(string written, PromptTestOutcome outcome, string message)
    {
        var result = await RunAsync(written);

        Assert.Equal(outcome, result.Outcome);
        Assert.Contains(message, result.Message);
    }

    [Theory]
    [InlineData("{}", "[style=casual]")]
    [InlineData("{ style: formal }", "Passed")]
    [InlineData("{ varyBy: k }", "Passed")]
    public async Task Every_variant_that_a_case_leaves_open_is_run(string input, string shown) =>
        Assert.Contains(shown, (await RunAsync($"{{ input: {input}, sends: Be formal }}", id: "greet")).ToString());

    [Fact]
    public async Task A_recording_serves_the_loader_and_the_library_until_the_request_changes()
    {
        _service.Reply(Good).Reply("""{"reason": "It is.", "passed": true}""");
        var reworded = PromptLoader.FromText(Files["triage.md"] + "!", "triage.md");
        var otherModel = PromptLoader.FromText(Files["triage.md"].Replace("small", "large"), "triage.md");

        Assert.True((await RunAsync(Judged, Recording)).Passed);
        Assert.All(_service.Requests, request => Assert.Equal("small", request.Body.GetProperty("model").GetString()));
        Assert.True((await RunAsync(Judged)).Passed);
        Assert.True((await RunAsync(Judged, catalog: PromptLoader.FromTexts(Files))).Passed);
        Assert.Equal(PromptTestOutcome.Skipped, (await RunAsync(Judged.Replace("kind", "brief"))).Outcome);
        Assert.Contains("stale", (await RunAsync(Judged, catalog: reworded)).Message);
        Assert.Contains("stale", (await RunAsync(Judged, catalog: otherModel)).Message);
        Assert.Equal(2, _service.Requests.Count);
    }

    [Fact]
    public async Task Loaded_tests_follow_their_recording_as_it_changes()
    {
        _service.Reply(Good).Reply("""{"reason": "It is.", "passed": true}""");
        await RunAsync(Judged, Recording);
        var tests = PromptTests.Load(Library, _folder.Root);
        async Task<PromptTestOutcome> ReplayAsync() => (await tests.RunAsync(tests.Names[0])).Outcome;
        Assert.Equal(PromptTestOutcome.Passed, await ReplayAsync());

        _folder["triage.recording.jsonl"] = _folder["triage.recording.jsonl"].Replace("true", "false");
        Assert.Equal(PromptTestOutcome.Failed, await ReplayAsync());

        File.Delete(_folder.At("triage.recording.jsonl"));
        Assert.Equal(PromptTestOutcome.Skipped, await ReplayAsync());
    }

    [Fact]
    public async Task A_recording_of_format_1_is_read()
    {
        _folder[
            "triage.recording.json"
        ] = $$"""
            {"formatVersion": 1, "replies": [{"case": "case 1", "request": "a5114521e49ae3db46f378ca76ce6498", "reply": {{JsonSerializer.Serialize(
                Good
            )}},
              "verdicts": [{"path": "$", "judge": "Is kind", "passed": false, "reason": "It is curt."}]}]}
            """;

        Assert.Contains("the judge says: It is curt.", (await RunAsync(Judged)).Message);
    }

    [Fact]
    public async Task A_reply_that_was_cut_off_fails_when_replayed_too()
    {
        _service.Ending(Good, "length");

        Assert.Contains("limit on tokens", (await RunAsync(Judged, Recording)).Message);
        Assert.Contains("limit on tokens", (await RunAsync(Judged)).Message);
    }

    [Theory]
    [InlineData("<<<<<<< ours", "triage.recording.json(1)")]
    [InlineData("""{"formatVersion": 2}""", "Update PromptGen")]
    public async Task A_recording_that_cannot_be_read_is_never_written_over(string text, string message)
    {
        _folder["triage.recording.json"] = text;

        Assert.Contains(message, (await RunAsync(Judged, Recording)).Message);
        Assert.Equal(text, File.ReadAllText(_folder.At("triage.recording.json")));
    }

    [Theory]
    [InlineData(true, PromptTestOutcome.Passed)]
    [InlineData(false, PromptTestOutcome.Failed)]
    [InlineData(null, PromptTestOutcome.Skipped)]
    public async Task An_evaluator_of_the_users_own_decides_too(bool? value, PromptTestOutcome outcome) =>
        Assert.Equal(
            outcome,
            (
                await RunAsync(
                    $"{{ input: {{ ticket: t }}, reply: '{Good}' }}",
                    new() { Evaluators = { new Fixed(value) } }
                )
            ).Outcome
        );

    [Fact]
    public void A_folder_without_tests_is_no_green_run() =>
        Assert.Throws<DirectoryNotFoundException>(() => PromptTests.Load(Library, _folder.Root));

    private Task<PromptTestResult> RunAsync(
        string written,
        PromptTestOptions options = null,
        IPromptCatalog catalog = null,
        string id = "triage"
    )
    {
        _folder[id + ".test.yaml"] = "cases:\n  - " + written;
        var tests = PromptTests.Load(catalog ?? Library, _folder.Root, options);
        return tests.RunAsync(Assert.Single(tests.Names));
    }

    private sealed class Fixed(bool? value) : IEvaluator
    {
        public IReadOnlyCollection<string> EvaluationMetricNames => ["Fixed"];

        public ValueTask<EvaluationResult> EvaluateAsync(
            IEnumerable<ChatMessage> messages,
            ChatResponse modelResponse,
            ChatConfiguration chatConfiguration = null,
            IEnumerable<EvaluationContext> additionalContext = null,
            CancellationToken cancellationToken = default
        ) => new(new EvaluationResult(new BooleanMetric("Fixed", value)));
    }
}
