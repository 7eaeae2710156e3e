namespace PromptGen.Tests.Tool;

public sealed class RunTests : IDisposable
{
    private const string Key = "sk-test-not-a-key";

    private readonly LoopbackService _service = new();
    private readonly TempFolder _folder = new()
    {
        ["prompts/extract.md"] =
            "---\nmodel: openai/small\noutput:\n  schema: { name: string, age: integer }\n---\nExtract from: {text}",
        ["prompts/write-bio.md"] = "---\nmodel: anthropic/large\nname: N\n---\nWrite about {name}",
    };

    public void Dispose()
    {
        _service.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void One_runs_typed_reply_is_the_next_ones_input()
    {
        _service.Reply("```json\n{\"name\":\"Ann\",\"age\":3}\n```").Stream(anthropic: true, "A ", "bio");

        var bio = Run(Run("Ann is three.", "extract").Ok(), "write-bio").Ok();

        Assert.Equal("A bio\n", bio);
        Assert.Collection(
            _service.Requests,
            first =>
                Assert.Matches(
                    $"(?s)^POST /chat/completions.*Bearer {Key}.*Extract from: Ann is three.*\"small\"",
                    first.Head + first.Body
                ),
            second =>
                Assert.Matches($"(?si)^POST /v1/messages.*{Key}.*Write about Ann.*\"large\"", second.Head + second.Body)
        );
    }

    [Fact]
    public void The_cache_keys_on_the_whole_request_and_holds_no_key()
    {
        _service.Stream(anthropic: false, "one").Stream(anthropic: false, "two").Stream(anthropic: false, "three");
        string Ask(string name, string model) =>
            Run("", "write-bio", "--cache", "--var", "name=" + name, "--model", model).Ok();

        Assert.Equal(
            ["one\n", "one\n", "two\n", "three\n"],
            [Ask("A", "ollama/m"), Ask("A", "ollama/m"), Ask("B", "ollama/m"), Ask("A", "ollama/n")]
        );
        Assert.DoesNotContain(Key, string.Concat(Repository.ReadTree(_folder.At("cache")).Values));
    }

    [Fact]
    public void A_failed_service_or_an_invalid_reply_exits_with_3_and_no_key_is_printed()
    {
        _service.Json(401, new { error = new { message = $"Incorrect API key: {Key}" } }).Reply("{}").Reply("{}");
        var (denied, invalid) = (Run("x", "extract"), Run("x", "extract"));

        Assert.Equal((3, 3, ""), (denied.Code, invalid.Code, denied.Output + invalid.Output));
        Assert.Contains("Incorrect API key: [key]", denied.Error);
        Assert.Contains("$.name", invalid.Error);
    }

    [Fact]
    public void The_triage_sample_calls_an_endpoint_or_prints_its_request()
    {
        string[] sample =
        [
            Repository.At($"samples/SupportTriage/bin/{Repository.Configuration}/net10.0/SupportTriage.dll"),
        ];
        _service.Reply("""{"urgency":4,"team":"billing","summary":"Charged twice."}""");

        Assert.Contains("system:\nCard payments are failing today", Shell.Dotnet(_folder.Root, sample).Ok());
        Assert.Equal(
            "Billing, urgency 4: Charged twice.\n",
            Shell.Run("dotnet", _folder.Root, sample, "", ("OPENAI_BASE_URL", _service.Url)).Ok()
        );
        Assert.Equal("gpt-4o-mini", _service.NextRequest.GetProperty("model").GetString());
    }

    private Outcome Run(string input, params string[] arguments) =>
        Shell.Run(
            "dotnet",
            _folder.Root,
            [Shell.ToolPath, "run", .. arguments, "--base-url", _service.Url],
            input,
            ("OPENAI_API_KEY", Key),
            ("ANTHROPIC_API_KEY", Key),
            ("PROMPTGEN_CACHE", _folder.At("cache"))
        );
}
