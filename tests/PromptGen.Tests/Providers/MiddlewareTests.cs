using System.Text.Json;
using Anthropic;
using Microsoft.Agents.AI;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;
using OpenAI.Chat;
using OpenAI.Responses;
using ChatMessage = Microsoft.Extensions.AI.ChatMessage;

namespace PromptGen.Tests.Providers;

public class MiddlewareTests
{
    private const string Limited = """
        output:
          schema:
            type: object
            required: [stars, code, tags]
            properties:
              stars: { type: integer, minimum: 1, maximum: 5 }
              code: { type: string, pattern: '^[A-Z]-\d{2}$' }
              note: { type: string, pattern: '(?=a)' }
              tags: { type: array, minItems: 1, maxItems: 3, items: { type: string, maxLength: 9 } }
        """;

    private const string Picture = "data:image/png;base64,AAAA";

    [Theory]
    [InlineData(Api.Completions, "response_format.json_schema.schema", "1 5 ^[A-Z]-[0-9]{2}$  1 3 9")]
    [InlineData(Api.Responses, "text.format.schema", "1 5 ^[A-Z]-[0-9]{2}$  1 3 9")]
    [InlineData(Api.Anthropic, "output_config.format.schema", "  ^[A-Z]-[0-9]{2}$  1  ")]
    public async Task Limits_are_keywords_where_the_service_documents_them(Api api, string path, string expected)
    {
        string[] limits =
        [
            "stars.minimum",
            "stars.maximum",
            "code.pattern",
            "note.pattern",
            "tags.minItems",
            "tags.maxItems",
            "tags.items.maxLength",
        ];
        var sent = await SentAsync(api, Files.Of(Limited));

        Assert.Equal(expected, string.Join(' ', limits.Select(limit => sent.At($"{path}.properties.{limit}"))));
    }

    [Theory]
    [InlineData("azure/m")]
    [InlineData("openai/ft:m")]
    public async Task Limits_stay_in_words_for_a_model_that_is_documented_without_them(string model)
    {
        var stars = (await SentAsync(Api.Completions, Files.Of($"model: {model}\n{Limited}"))).At(
            "response_format.json_schema.schema.properties.stars"
        );

        Assert.Equal("""{"type":"integer","description":"(minimum: 1, maximum: 5)"}""", stars);
    }

    [Fact]
    public async Task Settings_within_an_object_leave_its_other_members_alone()
    {
        var prompt = Files.Of(
            $"config: {{ verbosity: low, reasoning: {{ effort: minimal, output: summary }} }}\n{Files.Dose}"
        );
        var sent = await SentAsync(Api.Responses, prompt);

        Assert.Equal(("low", "json_schema"), (sent.At("text.verbosity"), sent.At("text.format.type")));
        Assert.Equal(("minimal", "concise"), (sent.At("reasoning.effort"), sent.At("reasoning.summary")));
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    public async Task The_callers_options_and_raw_factory_win(Api api)
    {
        var prompt = Files.Of("config: { service_tier: flex, user: file, 'a.b': 1, temperature: 0.5 }");
        var options = new ChatOptions
        {
            Temperature = 0.25f,
            AdditionalProperties = new() { ["user"] = "caller", ["private"] = "x" },
            RawRepresentationFactory = _ =>
                api switch
                {
                    Api.Completions => new ChatCompletionOptions { ServiceTier = ChatServiceTier.Auto },
                    Api.Responses => new CreateResponseOptions { ServiceTier = ResponseServiceTier.Auto },
                    _ => new global::Anthropic.Models.Messages.MessageCreateParams
                    {
                        Model = "raw",
                        MaxTokens = 7,
                        Messages = [],
                        ServiceTier = "auto",
                    },
                },
        };
        var sent = await SentAsync(api, prompt, options);

        Assert.Equal(
            ("auto", "caller", "0.25", null),
            (sent.At("service_tier"), sent.At("user"), sent.At("temperature"), sent.At("private"))
        );
        Assert.Equal(1, sent.GetProperty("a.b").GetInt32());
        Assert.Equal(sent.EnumerateObject().Count(), sent.EnumerateObject().DistinctBy(field => field.Name).Count());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Anthropics_client_keeps_its_own_model_and_limit(bool isBeta)
    {
        using var service = new Service(Api.Anthropic).Says("Hi");
        var anthropic = new AnthropicClient { ApiKey = "test", BaseUrl = service.Loopback.Url };
        var own = isBeta ? anthropic.Beta.AsIChatClient("own", 3000) : anthropic.AsIChatClient("own", 3000);

        await own.AsBuilder().UsePromptGenAnthropic().Build().RunTextAsync(Files.Of("temperature: 0.5"));
        var sent = service.NextRequest;

        Assert.Equal(
            ("own", "3000", "0.5", "user"),
            (sent.At("model"), sent.At("max_tokens"), sent.At("temperature"), sent.Roles())
        );
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    public async Task A_request_from_no_prompt_passes_unchanged(Api api)
    {
        using var service = new Service(api).Says("Hi").Says("Hi");
        ChatMessage[] messages = [new(new ChatRole("developer"), "Be brief."), new(ChatRole.User, "Hi")];
        var options = new ChatOptions
        {
            ModelId = "gemini/x",
            Temperature = 1,
            AdditionalProperties = new() { ["store"] = false },
        };

        await service.Client().GetResponseAsync(messages, options);
        await service.WithMiddleware().GetResponseAsync(messages, options);

        Assert.Equal(service.NextRequest.GetRawText(), service.NextRequest.GetRawText());
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    public async Task What_a_request_carries_survives_cloning_and_serializing(Api api)
    {
        static T Stored<T>(T value) =>
            JsonSerializer.Deserialize<T>(
                JsonSerializer.Serialize(value, AIJsonUtilities.DefaultOptions),
                AIJsonUtilities.DefaultOptions
            );
        var prompt = Files.Of(
            $"config: {{ store: false, user: u, strict: true }}\n{Limited}",
            "developer:\nBe brief.\nuser:\nHi"
        );
        using var service = new Service(api).Says("Hi");

        await service
            .WithMiddleware()
            .GetResponseAsync(Stored(prompt.ToMessages()), Stored(prompt.ToChatOptions().Clone()));
        var sent = service.NextRequest;

        Assert.True(JsonElement.DeepEquals(await SentAsync(api, prompt), sent), sent.GetRawText());
        Assert.DoesNotContain("promptgen", sent.GetRawText());
    }

    [Fact]
    public async Task Messages_alone_are_fitted_to_the_service()
    {
        using var service = new Service(Api.Anthropic).Says("Hi");

        await service.WithMiddleware().GetResponseAsync(Files.Of("", "developer:\nBe brief.\nuser:\nHi").ToMessages());

        Assert.Equal("Be brief.", service.NextRequest.At("system.0.text"));
    }

    [Fact]
    public async Task An_agent_sends_all_that_its_prompt_says()
    {
        using var service = new Service(Api.Responses).Says("Hello");
        var options = Files.Of("config: { store: false, prompt_cache_key: shop }", "Be brief.").ToAgentOptions();

        await new ChatClientAgent(
            service.WithMiddleware(),
            new ChatClientAgentOptions { ChatOptions = options }
        ).RunAsync("Hi");
        var sent = service.NextRequest;

        Assert.Equal(
            ("false", "shop", "Be brief."),
            (sent.At("store"), sent.At("prompt_cache_key"), sent.At("instructions"))
        );
    }

    [Fact]
    public async Task Failover_gives_the_other_provider_its_own_model_and_the_whole_prompt()
    {
        using var openAI = new Service(Api.Completions);
        using var anthropic = new Service(Api.Anthropic).Says("No JSON.").Says("""{"dose":"1/2"}""");
        openAI.Loopback.Json(503, new { }).Json(503, new { });
        var prompt = Files.Typed(
            $"label(media):\nmodel: openai/gpt-4o-mini\nconfig: {{ store: false, service_tier: flex, temperature: 0.5 }}\n{Files.Dose}",
            "developer:\nRead the label.\nuser:\nHow much? {{ label }}",
            new { label = Picture }
        );

        var result = await new OrderedFailoverChatClient([
            openAI.WithMiddleware(),
            anthropic.WithMiddleware(),
        ]).RunAsync(prompt);
        var (first, second, retry) = (openAI.NextRequest, anthropic.NextRequest, anthropic.NextRequest);

        Assert.Equal(("1/2", 20), (result.Value.At("dose"), result.Response.Usage.InputTokenCount));
        Assert.Equal(
            ("gpt-4o-mini", "developer user", "flex"),
            (first.At("model"), first.Roles(), first.At("service_tier"))
        );
        Assert.Equal(
            ("default", "Read the label.", "image", "0.5"),
            (
                second.At("model"),
                second.At("system.0.text"),
                second.At("messages.0.content.1.type"),
                second.At("temperature")
            )
        );
        Assert.Equal((null, null), (second.At("service_tier"), second.At("store")));
        Assert.Equal(("default", "user assistant user"), (retry.At("model"), retry.Roles()));
    }

    [Fact]
    public async Task A_call_that_must_not_be_stored_is_not_stored_after_a_failover()
    {
        var sent = await SentAsync(
            Api.Responses,
            Files.Of("model: anthropic/claude\nconfig: { store: false, service_tier: standard_only }")
        );

        Assert.Equal(("default", "false", null), (sent.At("model"), sent.At("store"), sent.At("service_tier")));
    }

    [Theory]
    [InlineData("openrouter/meta/llama", "meta/llama")]
    [InlineData("inhouse/llama", "llama")]
    public async Task A_client_serves_the_prefixes_that_it_is_given(string model, string expected)
    {
        using var service = new Service(Api.Completions).Says("Hi");

        await service
            .WithMiddleware("openrouter", "inhouse")
            .RunTextAsync(Files.Of($"model: {model}\nmax_tokens: 9", "developer:\nA\nuser:\nB"));
        var sent = service.NextRequest;

        Assert.Equal(
            (expected, "9", null, "system user"),
            (sent.At("model"), sent.At("max_tokens"), sent.At("max_completion_tokens"), sent.Roles())
        );
    }

    [Fact]
    public async Task What_the_middleware_cannot_send_is_refused_by_name()
    {
        using var service = new Service(Api.Anthropic);
        var withoutModel = new AnthropicClient { ApiKey = "test", BaseUrl = service.Loopback.Url }.AsIChatClient();
        async Task<string> Refusal(IChatClient client, string frontMatter, ChatOptions options = null) =>
            (
                await Assert.ThrowsAsync<PromptException>(() => client.RunTextAsync(Files.Of(frontMatter), options))
            ).Message;

        Assert.Contains(
            "no model of its own",
            await Refusal(withoutModel.AsBuilder().UsePromptGenAnthropic().Build(), "model: openai/m")
        );
        Assert.Contains(
            "another service has stored",
            await Refusal(service.WithMiddleware(), "", new() { ConversationId = "resp_1" })
        );
        Assert.Contains("would replace a part", await Refusal(service.WithMiddleware(), "config: { messages: [] }"));
        Assert.Contains(
            "each provider's client",
            Assert
                .Throws<InvalidOperationException>(() => service.Client().AsBuilder().UsePromptGenOpenAI().Build())
                .Message
        );
        Assert.Empty(service.Loopback.Requests);
    }

    [Theory]
    [InlineData(Api.Ollama, "user", "https://example.com/a.png")]
    [InlineData(Api.Ollama, "user", "data:application/pdf;base64,AAAA")]
    [InlineData(Api.Responses, "system", Picture)]
    [InlineData(Api.Responses, "assistant", Picture)]
    [InlineData(Api.Anthropic, "system", Picture)]
    [InlineData(Api.Gemini, "system", Picture)]
    public async Task Media_that_a_client_would_drop_is_refused(Api api, string role, string address)
    {
        using var service = new Service(api);
        var prompt = Files.Of("file(media):", $"{role}:\nSee {{{{ file }}}}\nuser:\nSo?", new { file = address });
        IChatClient[] clients = Service.HasMiddleware(api)
            ? [service.Client(), new OrderedFailoverChatClient([service.WithMiddleware()])]
            : [service.Client()];

        foreach (var client in clients)
            Assert.Contains(
                "leaves out",
                (await Assert.ThrowsAsync<PromptException>(() => client.RunTextAsync(prompt))).Message
            );
    }

    [Theory]
    [InlineData(Api.Anthropic)]
    [InlineData(Api.Ollama)]
    public async Task An_empty_last_input_does_not_make_a_prefill(Api api)
    {
        using var service = new Service(api);
        var prompt = Files.Of(
            "a:\nquestion:\nnote?:",
            "user:\n{{ a }}{{ note }}\nassistant:\nHello\nuser:\n{{ question }}",
            new { a = "Hi", question = "" }
        );
        var client =
            api == Api.Anthropic ? new OrderedFailoverChatClient([service.WithMiddleware()]) : service.Client();

        Assert.Equal(
            "question",
            (await Assert.ThrowsAsync<PromptInputException>(() => client.RunTextAsync(prompt))).InputName
        );
    }

    [Fact]
    public async Task Ollama_gets_a_duration_and_no_tools_that_it_must_not_call()
    {
        using var service = new Service(Api.Ollama).Says("Hi");

        await service
            .Client()
            .RunTextAsync(Files.Of("tools: [{ name: look }]\nconfig: { keep_alive: -1, toolChoice: none }"));
        var sent = service.NextRequest;

        Assert.Equal(("-1s", null), (sent.At("keep_alive"), sent.At("tools")));
    }

    [Fact]
    public async Task A_property_of_the_callers_own_gets_past_bad_replies_in_a_cache()
    {
        using var service = new Service(Api.Completions).Says("Bad.").Says("Worse.").Says("""{"dose":"1"}""");
        var cache = new MemoryDistributedCache(Options.Create(new MemoryDistributedCacheOptions()));
        var client = service.Add(service.Client().AsBuilder().UseDistributedCache(cache)).Build();

        var first = await Assert.ThrowsAsync<PromptOutputException>(() => client.RunAsync(Files.Typed()));
        await Assert.ThrowsAsync<PromptOutputException>(() => client.RunAsync(Files.Typed()));
        var fresh = await client.RunAsync(
            Files.Typed(),
            new ChatOptions { AdditionalProperties = new() { ["attempt"] = Guid.NewGuid() } }
        );

        Assert.Equal((20, 6), (first.Usage.InputTokenCount, first.Usage.OutputTokenCount));
        Assert.Equal(("1", 3), (fresh.Value.At("dose"), service.Loopback.Requests.Count));
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    [InlineData(Api.Gemini)]
    [InlineData(Api.Ollama)]
    public async Task Media_of_any_kind_is_either_sent_or_refused(Api api)
    {
        string[] types = ["image/png", "application/pdf", "text/csv", "application/json", "audio/wav", "video/mp4"];
        types = [.. types, .. types.Select(type => type + ";name=a")];
        AIContent[] all =
        [
            new HostedFileContent("needle") { MediaType = "application/pdf" },
            .. types.Select(type => new DataContent("needle"u8.ToArray(), type)),
            .. types.Select(type => new UriContent("https://example.com/needle", type)),
        ];
        foreach (var media in all)
        {
            using var service = new Service(api).Says("Seen.");
            var prompt = Files.Of("m(media): A file", "user:\nLook {{ m }}", new { m = media });

            var refusal = await Record.ExceptionAsync(() => service.Client().RunTextAsync(prompt));

            if (refusal is null)
                Assert.Matches("needle|bmVlZGxl", service.NextRequest.GetRawText());
            else
                Assert.Contains("which this client leaves out", refusal.Message);
        }
    }

    [Theory]
    [InlineData(Api.Gemini)]
    [InlineData(Api.Ollama)]
    public async Task A_seed_that_the_client_would_cut_is_refused(Api api)
    {
        using var service = new Service(api);

        var refusal = await Assert.ThrowsAsync<PromptException>(() =>
            service.Client().RunTextAsync(Files.Of("config: { seed: 5000000000 }"))
        );

        Assert.Contains("32 bits", refusal.Message);
    }

    [Fact]
    public async Task Every_level_of_effort_turns_on_Anthropics_thinking()
    {
        using var service = new Service(Api.Anthropic).Says("Hi");

        await service.WithMiddleware().RunTextAsync(Files.Of("config: { reasoningEffort: max }"));

        Assert.Equal("adaptive", service.NextRequest.GetProperty("thinking").GetProperty("type").GetString());
    }

    [Theory]
    [InlineData(Api.Completions, "openai")]
    [InlineData(Api.Anthropic, "anthropic")]
    public async Task The_tool_sends_what_an_app_sends(Api api, string provider)
    {
        const string Reply = """{"stars":1,"code":"A-11","tags":["a"]}""";
        var text =
            $"---\nmodel: {provider}/m\nconfig: {{ store: false, service_tier: auto, temperature: 0.5 }}\n{Limited}\n---\ndeveloper:\nRate it.\nuser:\nIt was fine.";
        using var folder = new TempFolder { ["p.md"] = text };
        using var service = new Service(api).Says(Reply).Says(Reply);

        Shell.Tool(folder.Root, "run", "p", "--root", folder.Root, "--base-url", service.Loopback.Url).Ok();
        await service
            .WithMiddleware()
            .RunAsync(
                new TestProject { ["p.md"] = text }
                    .Build()
                    .Call("p")
            );

        Assert.Equal(service.NextRequest.GetRawText(), service.NextRequest.GetRawText());
    }

    private static async Task<JsonElement> SentAsync(Api api, Prompt prompt, ChatOptions options = null)
    {
        using var service = new Service(api).Says("Hi");
        await service.WithMiddleware().RunAsync(prompt, options);
        return service.NextRequest;
    }
}
