using System.Text.Json;

namespace PromptGen.Tests.Tool;

/// <summary>What <c>promptgen run</c> puts on the wire, and what it does with a reply that ends badly.</summary>
public sealed class RunRequestTests : IDisposable
{
    private readonly LoopbackService _service = new();
    private readonly TempFolder _folder = new() { ["prompts/p.md"] = "Hi" };

    public void Dispose()
    {
        _service.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Settings_that_are_only_passed_on_are_sent_and_shown()
    {
        Write(
            "config: { store: false, logit_bias: { 50256: -100 }, reasoning_effort: minimal, seed: 1, strict: true, stream: false }"
        );

        var sent = Sent("openai/m");
        var shown = Shell.Dotnet(_folder.Root, [Shell.ToolPath, "show", "p"]).Ok();

        Assert.Equal(
            ["false", """{"50256":-100}""", "minimal", null, "true"],
            ((string[])["store", "logit_bias", "reasoning_effort", "strict", "stream"]).Select(field => sent.At(field))
        );
        Assert.Contains("Passed on     store, logit_bias, reasoningEffort, stream\n", shown);
    }

    [Fact]
    public void Anthropic_gets_them_beside_what_its_client_writes()
    {
        Write(
            "temperature: 0.5\nseed: 1\nconfig: { service_tier: auto, output_config: { effort: max } }\noutput: { schema: { n: integer } }",
            "developer:\nBe brief.\nuser:\nHi"
        );
        _service.Reply("""{"n":1}""", anthropic: true);

        var outcome = Run("anthropic/m");
        var sent = _service.NextRequest;

        Assert.Equal((0, "The client for anthropic does not send seed."), (outcome.Code, outcome.Error.Trim()));
        Assert.Equal(
            ["auto", "max", "json_schema", "Be brief.", "0.5"],
            (
                (string[])
                    [
                        "service_tier",
                        "output_config.effort",
                        "output_config.format.type",
                        "system.0.text",
                        "temperature",
                    ]
            ).Select(field => sent.At(field))
        );
    }

    [Theory]
    [InlineData("openai/m", "m", null, "40", "developer user")]
    [InlineData("ollama/m", "m", "40", null, "system user")]
    [InlineData("mistral/m", "m", "40", null, "system user")]
    [InlineData("groq/openai/gpt-oss-120b", "openai/gpt-oss-120b", "40", null, "system user")]
    public void Each_provider_gets_its_own_words(string model, string id, string older, string newer, string roles)
    {
        Write("maxOutputTokens: 40", "developer:\nBe brief.\nuser:\nHi");

        var sent = Sent(model);

        Assert.Equal(
            (id, older, newer, roles),
            (sent.At("model"), sent.At("max_tokens"), sent.At("max_completion_tokens"), sent.Roles())
        );
    }

    [Theory]
    [InlineData(
        """{"choices":[{"index":0,"delta":{"refusal":"I cannot."},"finish_reason":"stop"}]}""",
        "refused to answer. I cannot."
    )]
    [InlineData("""{"choices":[{"index":0,"delta":{"content":"Once"},"finish_reason":"length"}]}""", "limit on tokens")]
    [InlineData("""{"choices":[{"index":0,"delta":{},"finish_reason":"content_filter"}]}""", "content filter")]
    [InlineData("""{"choices":[],"error":{"message":"Overloaded"}}""", "Overloaded")]
    [InlineData("""{"choices":[{"index":0,"delta":{"content":"Half a sen"}}]}""", "broke off before its end")]
    public void A_stream_that_ends_badly_fails_and_is_not_cached(string chunk, string says)
    {
        _service.Events(chunk).Stream(anthropic: false, "fine");

        var failed = Run("openai/m", "--cache");

        Assert.Equal(3, failed.Code);
        Assert.Contains(says, failed.Error);
        Assert.Equal("fine\n", Run("openai/m", "--cache").Ok());
    }

    [Theory]
    [InlineData("refusal", "refused to answer")]
    [InlineData("max_tokens", "limit on tokens")]
    public void So_does_one_of_Anthropics(string reason, string says)
    {
        _service.Events(
            """{"type":"message_start","message":{"id":"m","type":"message","role":"assistant","model":"m","content":[],"usage":{"input_tokens":1,"output_tokens":0}}}""",
            $$$"""{"type":"message_delta","delta":{"stop_reason":"{{{reason}}}"},"usage":{"output_tokens":1}}""",
            """{"type":"message_stop"}"""
        );

        var failed = Run("anthropic/m", "--cache");

        Assert.Equal((3, false), (failed.Code, Directory.Exists(_folder.At("cache"))));
        Assert.Contains(says, failed.Error);
    }

    [Theory]
    [InlineData("openai/m", "user", "https://example.com/a.pdf", "application/pdf at an address")]
    [InlineData("openai/m", "user", "data:audio/mp4;base64,AQID", "audio/mp4")]
    [InlineData("anthropic/m", "user", "data:audio/wav;base64,AQID", "audio/wav")]
    [InlineData("anthropic/m", "system", "https://example.com/a.png", "media in a system message")]
    public void Media_that_the_client_would_drop_fails_before_any_request(
        string model,
        string role,
        string url,
        string says
    )
    {
        Write("m(media):", role + ":\n{m}");

        var failed = Run(model, "--var", "m=" + url);

        Assert.Equal((1, 0), (failed.Code, _service.Requests.Count));
        Assert.Contains("leaves out", failed.Error);
        Assert.Contains(says, failed.Error);
    }

    [Theory]
    [InlineData("openai/m", "a.wav", "input_audio")]
    [InlineData("anthropic/m", "a#1.txt", "document")]
    public void Media_that_the_client_knows_is_sent(string model, string file, string part)
    {
        Write("m(media):", "{m}");
        _folder[file] = "abc";

        Assert.Equal(part, Sent(model, "--var-file", "m=" + file).At("messages.0.content.0.type"));
    }

    [Theory]
    [InlineData("n: 2", "'n'")]
    [InlineData("messages: []", "'messages'")]
    public void A_setting_that_would_spoil_the_request_is_refused(string setting, string says)
    {
        Write($"config: {{ {setting} }}");

        var failed = Run("openai/m");

        Assert.Equal((1, 0), (failed.Code, _service.Requests.Count));
        Assert.Contains(says, failed.Error);
    }

    private void Write(string header, string body = "Hi") => _folder["prompts/p.md"] = $"---\n{header}\n---\n{body}";

    private JsonElement Sent(string model, params string[] arguments)
    {
        _service.Stream(anthropic: model.StartsWith("anthropic/", StringComparison.Ordinal), "ok");
        Run(model, arguments).Ok();
        return _service.NextRequest;
    }

    private Outcome Run(string model, params string[] arguments) =>
        WarmTool.Run(
            _folder.Root,
            ["run", "p", "--model", model, .. arguments, "--base-url", _service.Url],
            ("OPENAI_API_KEY", "sk-test-not-a-key"),
            ("ANTHROPIC_API_KEY", "sk-test-not-a-key"),
            ("PROMPTGEN_CACHE", _folder.At("cache"))
        );
}
