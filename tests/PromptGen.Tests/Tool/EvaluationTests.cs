using System.Text.Json;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;

namespace PromptGen.Tests.Tool;

public sealed class EvaluationTests : IDisposable
{
    private const string WithTool =
        "---\nmodel: m\ntools: [{ name: find, parameters: { id: string, deep?: boolean } }]\n---\n{q}";

    private static string BankingRows => Path.Combine(Repository.Shared, "datasets/banking77/test.csv");

    private readonly LoopbackService _service = new();
    private readonly TempFolder _folder = new()
    {
        ["prompts/p.md"] = "---\nmodel: m\n---\n{q}",
        ["prompts/p.test.yaml"] = "cases: [{ name: c, data: d.csv, expect: { $: '{a}' }, pass_rate: 0.5 }]",
        ["prompts/d.csv"] = "q,a\n" + string.Concat(Enumerable.Range(1, 40).Select(row => $"<b>`@q|{row},yes\n")),
    };

    public void Dispose()
    {
        _service.Dispose();
        _folder.Dispose();
    }

    [SharedFact]
    public void Banking77_gives_the_rate_matrix_and_gate_of_a_model_with_known_errors()
    {
        var rows = Banking77();
        var labels = rows.Select(row => row.Label).Distinct().Order().ToList();
        var places = rows.Index()
            .DistinctBy(row => row.Item.Text.Trim())
            .ToDictionary(row => row.Item.Text.Trim(), row => row.Index);
        string Said(string text, int every) =>
            places[text.Trim()] is var place && place % every == 0
                ? labels[(labels.IndexOf(rows[place].Label) + 1) % 77]
                : rows[place].Label;
        Outcome Run(int every, params string[] options)
        {
            _service.OnRequest = body =>
                _service.Reply(JsonSerializer.Serialize(new { intent = Said(body.At("messages.0.content"), every) }));
            return Test(["--live", .. options]);
        }

        _folder["prompts/p.md"] =
            $"---\nmodel: m\noutput:\n  schema:\n    intent(enum): {JsonSerializer.Serialize(labels)}\n---\n{{text}}";
        _folder["prompts/p.test.yaml"] = $"cases: [{{ data: '{BankingRows}', expect: {{ intent: '{{category}}' }} }}]";
        Run(9, "--report", "before.json");
        var worse = Run(4, "--baseline", "before.json", "--report", "r.json", "--report", "r.html");

        var result = JsonElement.Parse(_folder["r.json"]).GetProperty("cases")[0];
        Assert.Equal((3080, 1), (result.GetProperty("rows").GetArrayLength(), worse.Code));
        Assert.Equal(
            rows.Count(row => Said(row.Text, 4) == row.Label) / 3080.0,
            result.GetProperty("rate").GetDouble(),
            9
        );
        Assert.Contains(
            $"{rows.Count(row => Said(row.Text, 9) == row.Label && Said(row.Text, 4) != row.Label)} worse, {rows.Count(row => Said(row.Text, 9) != row.Label && Said(row.Text, 4) == row.Label)} better. It got worse",
            worse.Output
        );
        var page = _folder["r.html"];
        Assert.All(rows.CountBy(row => $"{row.Label} → {Said(row.Text, 4)}"), cell =>
            Assert.Contains($"title=\"{cell.Key}\">{cell.Value}<", page)
        );
        Assert.InRange(worse.Output.Split('\n').Length, 1, 25);
    }

    [Fact]
    public void A_revision_is_compared_though_its_recording_is_stale_and_reports_keep_text_as_text()
    {
        Answer(_ => "yes");
        Test("--record").Ok();
        string[][] steps =
        [
            ["init", "-q"],
            ["add", "."],
            ["-c", "user.name=t", "-c", "user.email=t@example.com", "commit", "-qm", "First"],
        ];
        Array.ForEach(steps, step => Shell.Run("git", _folder.Root, step).Ok());
        _folder["prompts/p.md"] += "!";
        Answer(text => text.Contains('1') ? "no" : "yes");
        Test("--record").Ok();

        var run = Test("--against", "HEAD", "--report", "r.md", "--report", "r.html", "--report", "r.xml");

        Assert.Equal(1, run.Code);
        Assert.Contains("13 worse, 0 better. It got worse", run.Output);
        Assert.Contains("- worse: `` row 2: <b>`@q|1: expected", _folder["r.md"]);
        Assert.DoesNotContain("<b>", _folder["r.html"]);
        var xml = XDocument.Parse(_folder["r.xml"]);
        Assert.Equal(
            ["name", "classname"],
            xml.Descendants("testcase").Single().Attributes().Select(one => one.Name.LocalName)
        );
        Assert.Null(xml.Root.Attribute("skipped"));
        Assert.Contains("no revision 'nowhere'", Test("--against", "nowhere").Error);

        _folder["prompts/d.csv"] = "q,a\nnew,yes";
        Assert.Equal(2, Test("--against", "HEAD").Code);
    }

    [Fact]
    public async Task Two_runs_at_once_keep_both_models_replies()
    {
        Answer(_ => "yes");
        Task Record(string model) =>
            Task.Run(() =>
                Shell
                    .Dotnet(
                        _folder.Root,
                        Shell.ToolPath,
                        "test",
                        "--record",
                        "--model",
                        model,
                        "--base-url",
                        _service.Url
                    )
                    .Ok()
            );

        await Task.WhenAll(Record("m"), Record("n"));

        Assert.Matches(@"m +100% \(40/40\).*\nn +100% \(40/40\)", Test("--strict").Ok());
    }

    [Fact]
    public void A_row_without_an_answer_counts_neither_way()
    {
        _service.OnRequest = body =>
            _ = body.At("messages.0.content").EndsWith("|7", StringComparison.Ordinal) ? null : _service.Reply("yes");

        var run = Test("--live", "--timeout", "4");

        Assert.Equal(3, run.Code);
        Assert.Matches("(?s)100% of 39 rows.*1 row unanswered: .*time limit", run.Output);
        Assert.Matches(@"\[\d+/40\] ", run.Error);
    }

    [Theory]
    [InlineData("tools: { find: { state: sent } }, calls: [{ find: { id: 7 } }], expect: { $: Sent }", "1 passed")]
    [InlineData("tools: { find: 1 }, calls: [{ find: { id: 8 } }]", """actual:   find{"id":"7","deep":true}""")]
    [InlineData("tools: { find: 1 }, calls: []", "expected: no call")]
    [InlineData("calls: [find]", "1 passed")]
    [InlineData("expect: { $: Sent }", "Give the case what that returns")]
    [InlineData("calls: [fnd]", "no tool 'fnd'")]
    public void A_case_answers_and_checks_the_calls_of_tools(string written, string shown)
    {
        _folder["prompts/p.md"] = WithTool;
        _folder["prompts/p.test.yaml"] = $"cases: [{{ input: {{ q: a }}, {written} }}]";
        _service.ToolCall("find", "Looking", arguments: """{"id":"7","deep":true}""").Reply("Sent");

        Assert.Contains(shown, Test("--record").Output);
        Assert.Contains(shown, Test().Output);
    }

    [Fact]
    public void A_moved_prompt_keeps_its_data_and_its_recording()
    {
        Answer(_ => "yes");
        Test("--record").Ok();

        Shell.Tool(_folder.Root, "rename", "p", "deep/q").Ok();

        Assert.Contains("100% of 40 rows", Test("--strict").Ok());
    }

    private static List<(string Text, string Label)> Banking77()
    {
        using var parser = new TextFieldParser(BankingRows) { Delimiters = [","] };
        var rows = new List<(string, string)>();
        while (parser.ReadFields() is [var text, var label])
            rows.Add((text, label));
        return rows[1..];
    }

    private void Answer(Func<string, string> reply) =>
        _service.OnRequest = body => _service.Reply(reply(body.At("messages.0.content")));

    private Outcome Test(params string[] arguments) =>
        Shell.Tool(_folder.Root, ["test", .. arguments, "--base-url", _service.Url]);
}
