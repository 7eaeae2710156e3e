using System.Xml.Linq;

namespace PromptGen.Tests.Tool;

public sealed class TestCommandTests : IDisposable
{
    private const string Key = "sk-test-not-a-key";
    private const string Prompt = "---\nmodel: openai/small\n---\nWhich team? {ticket}";

    private readonly LoopbackService _service = new();
    private readonly TempFolder _folder = new()
    {
        ["prompts/desk/team.md"] = Prompt,
        ["prompts/desk/team.test.yaml"] =
            "cases:\n  - name: refund\n    input: { ticket: t }\n    expect:\n      $: billing\n",
    };

    public void Dispose()
    {
        _service.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_model_that_gets_worse_fails_and_the_page_shows_where_with_its_reply_as_text()
    {
        _service
            .Ending("billing", "stop")
            .Ending("billing", "stop")
            .Reply("billing")
            .Reply($"</pre><script>{Key}</script>");

        var run = Test(
            "--live",
            "--model",
            "old",
            "--model",
            "new",
            "--repeat",
            "2",
            "--parallel",
            "1",
            "--report",
            "out/r.html"
        );

        var page = _folder["out/r.html"];
        Assert.Equal(1, run.Code);
        Assert.Contains("failed     desk/team: refund [new, run 2]", run.Output);
        Assert.Matches(@"team.test.yaml\(5\): .*\n +expected: .*billing.*\n +actual: .*<script>", run.Output);
        Assert.Matches(@"old +100% \(2/2\) +1 +1 +\d.*\nnew +50% \(1/2\) +unknown +unknown +\d", run.Output);
        Assert.Matches(
            @"failed</span> new [^<]* run 2(?s).*team.test.yaml\(5\).*&lt;/pre&gt;&lt;script&gt;\[key]",
            page
        );
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain(Key, run.Output + run.Error + page);
    }

    [Fact]
    public void A_case_is_skipped_until_recorded_then_replayed_and_stale_once_the_prompt_changes()
    {
        _service.Reply("billing");

        Assert.Matches("(?s)^skipped .*no reply to check.*0 passed, 1 skipped", Test("desk").Ok());
        Test("--record").Ok();
        Assert.Contains("1 passed, 0 failed", Test("desk/team").Ok());
        _folder["prompts/desk/team.md"] = Prompt + "!";
        var stale = Test();

        Assert.Equal(1, stale.Code);
        Assert.Contains("stale", stale.Output);
        Assert.Single(_service.Requests);
        Assert.DoesNotContain(Key, _folder["prompts/desk/team.recording.jsonl"]);
    }

    [Fact]
    public void Replies_recorded_under_a_models_name_do_not_pass_for_the_prompts_next_model()
    {
        _service.Reply("billing");
        Test("--record", "--model", "openai/small").Ok();
        Assert.EndsWith("\n1 passed, 0 failed\n", Test().Ok());

        _folder["prompts/desk/team.md"] = Prompt.Replace("small", "large");

        Assert.Matches(@"(?s)skipped .*\[openai/large].*1 passed, 1 skipped", Test().Ok());
    }

    [Fact]
    public void Each_environment_keeps_its_own_replies_and_an_unknown_one_is_noted()
    {
        _folder["prompts/_defaults.yaml"] = "environments: { dev: { temperature: 1 } }";
        _service.Reply("billing").Reply("sales");
        Test("--record").Ok();
        Test("--record", "--environment", "dev");

        var mistyped = Test("--environment", "deb", "--model", "openai/small");

        Assert.Contains("sales", Test("--environment", "DEV").Output);
        Assert.Contains("1 passed, 0 failed", mistyped.Output);
        Assert.Contains("--environment deb changes nothing", mistyped.Error);
    }

    [Fact]
    public void Neither_a_judge_that_is_down_nor_a_misspelt_key_costs_a_recording()
    {
        const string Cases = "cases: [{ name: a, input: { ticket: t }, expect: { $: { judge: Is kind } } }]";
        _folder["prompts/desk/team.test.yaml"] = Cases;
        _service.Reply("a").Reply("""{"reason": "kept", "passed": true}""");
        _service.Reply("a").Json(400, new { error = new { message = "Down" } });
        _service.Reply("b");
        Test("--record").Ok();
        Assert.Equal(3, Test("--record").Code);

        _folder["prompts/desk/team.test.yaml"] = Cases
            .Replace("name", "nme")
            .Replace("}]", "}, { name: b, input: { ticket: t }, expect: { $: b } }]");
        Test("--record");

        Assert.Matches("(?s)kept.*\"case\":\"b\"", _folder["prompts/desk/team.recording.jsonl"]);
    }

    [Fact]
    public void A_rate_limit_is_waited_out_and_one_that_stays_is_the_services_failure()
    {
        _service.RateLimit("Retry-After: 0.03").Reply("billing", anthropic: true);
        for (var refusal = 0; refusal < 6; refusal++)
            _service.RateLimit("retry-after-ms: 20\r\nRetry-After: 900");

        var run = Test("--live", "--model", "anthropic/a", "--model", "b", "--parallel", "1");

        Assert.Equal(3, run.Code);
        Assert.Matches("(?s)Waiting 30 ms(.*?Waiting 20 ms){5}", run.Error);
        Assert.Matches("(?s)Slow down.*still holds after 5 waits.*1 passed, 1 unanswered, 0 failed", run.Output);
        Assert.Equal(8, _service.Requests.Count);
    }

    [Fact]
    public void One_judge_serves_all_models_and_the_xml_holds_any_reply()
    {
        const string Yes = """{"reason": "r", "passed": true}""";
        _folder["prompts/desk/team.test.yaml"] = "cases: [{ input: { ticket: t }, expect: { $: { judge: Is kind } } }]";
        _service.Reply("a\0\e[2J]]>").Reply(Yes).Reply("b").Reply(Yes.Replace("true", "false"));
        _service.Json(401, new { error = new { message = $"Wrong key {Key}" } });

        var run = Test(
            "--live",
            "--model",
            "a",
            "--model",
            "b",
            "--model",
            "c",
            "--parallel",
            "1",
            "--report",
            "r.xml"
        );

        var cases = XDocument.Load(_folder.At("r.xml")).Descendants("testcase").ToList();
        Assert.Equal(1, run.Code);
        Assert.Equal(
            ["a", "a", "b", "a", "c"],
            _service.Requests.Select(request => request.Body.GetProperty("model").GetString())
        );
        Assert.Equal(["system-out", "failure", "error"], cases.Select(one => one.Elements().First().Name.LocalName));
        Assert.Equal(@"a\u0000\u001b[2J]]>", cases[0].Value);
        Assert.Contains("Wrong key [key]", cases[2].Value);
    }

    [Fact]
    public void A_route_runs_with_its_branches_and_nothing_else()
    {
        _folder["prompts/ask/[tone]/kind/user.md"] = "Please";
        _folder["prompts/ask/[tone]/kind/user.test.yaml"] = "cases: [{ sends: Please }]";
        _folder["prompts/ask/user.test.yaml"] = "cases: [{ input: { tone: kind }, sends: Please }]";

        Assert.EndsWith("\n2 passed, 0 failed\n", Test("ask/user").Ok());
    }

    [Fact]
    public void What_keeps_a_run_from_starting_is_one_message_before_any_call()
    {
        _folder["prompts/desk/vague.md"] = "Hello";
        _folder["prompts/desk/vague.test.yaml"] = "cases: [{ expect: { $: Hi } }]";

        var (unknown, noModel) = (Test("des"), Test("--live"));

        Assert.Equal((1, 2), (unknown.Code, noModel.Code));
        Assert.Contains("no prompt, route or folder 'des'", unknown.Error);
        Assert.Contains("'desk/vague' names no model", noModel.Error);
        Assert.Empty(_service.Requests);
    }

    private Outcome Test(params string[] arguments) =>
        WarmTool.Run(_folder.Root, ["test", .. arguments, "--base-url", _service.Url], ("OPENAI_API_KEY", Key));
}
