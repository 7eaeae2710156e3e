using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using PromptGen.AspNetCore;
using PromptGen.Loading;

namespace PromptGen.Tests.Providers;

/// <summary>Every real client by every way in which its service can end a reply. The text is always whole, so only the ending can tell.</summary>
public class EndingTests
{
    private const string Whole = """{"dose":"1"}""";

    public static TheoryData<Api, Close, bool> Matrix()
    {
        var rows = new TheoryData<Api, Close, bool>();
        foreach (
            var (api, end, isStreamed) in from api in Enum.GetValues<Api>()
            from end in Enum.GetValues<Close>()
            from isStreamed in new[] { false, true }
            select (api, end, isStreamed)
        )
        {
            if (Service.Has(api, end, isStreamed))
                rows.Add(api, end, isStreamed);
        }

        return rows;
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_reply_that_a_cache_replays_ends_as_it_did(Api api, Close end, bool isStreamed)
    {
        using var service = new Service(api).Says(Whole, end, isStreamed).Says(Whole, end, isStreamed);
        var needsMiddleware = api == Api.Responses && !isStreamed;
        var inner = needsMiddleware ? service.WithMiddleware() : service.Client();
        var cache = new MemoryDistributedCache(Options.Create(new MemoryDistributedCacheOptions()));
        var client = new DistributedCachingChatClient(
            isStreamed ? new OrderedFailoverChatClient([inner]) : inner,
            cache
        );

        async Task<string> Ask() =>
            (
                isStreamed
                    ? await client.StreamAsync(Files.Typed()).GetResultAsync()
                    : await client.RunAsync(Files.Typed())
            ).Value.GetRawText();

        var (first, replayed) = (await Outcome(Ask), await Outcome(Ask));

        Assert.Equal(Expected(end), first);
        Assert.Equal(end == Close.Finished, replayed == Whole);
    }

    [Theory]
    [InlineData(Api.Completions, false)]
    [InlineData(Api.Completions, true)]
    [InlineData(Api.Responses, false)]
    [InlineData(Api.Responses, true)]
    public async Task The_middleware_gives_a_refusal_as_the_finish_reason(Api api, bool isStreamed)
    {
        using var service = new Service(api).Says("No.", Close.Refused, isStreamed);
        var client = service.WithMiddleware();

        var response = isStreamed
            ? await client.RunStreamingAsync(Files.Of("")).ToChatResponseAsync()
            : await client.RunAsync(Files.Of(""));

        Assert.Equal("refusal", response.FinishReason?.Value);
    }

    [Fact]
    public async Task An_empty_refusal_beside_an_answer_is_none()
    {
        using var service = new Service(Api.Completions);
        service.Loopback.Raw(
            "application/json",
            """{"id":"c","created":1,"model":"m","choices":[{"index":0,"finish_reason":"stop","message":{"role":"assistant","content":"Hi","refusal":""}}]}"""
        );

        Assert.Equal("Hi", (await service.Client().RunTextAsync(Files.Of(""))).Value);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_reply_that_did_not_finish_is_no_answer(Api api, Close end, bool isStreamed)
    {
        using var service = new Service(api);
        List<IChatClient> clients =
        [
            service.Client(),
            new OrderedFailoverChatClient([Service.HasMiddleware(api) ? service.WithMiddleware() : service.Client()]),
        ];
        if (Service.HasMiddleware(api))
            clients.Add(service.WithMiddleware());

        foreach (var client in clients)
        {
            service.Says(Whole, end, isStreamed);
            var typed = Outcome(async () =>
                (
                    isStreamed
                        ? await client.StreamAsync(Files.Typed()).GetResultAsync()
                        : await client.RunAsync(Files.Typed())
                ).Value.GetRawText()
            );
            Assert.Equal(Expected(end), await typed);

            service.Says(Whole, end, isStreamed);
            Assert.Equal(
                Expected(end),
                await (
                    isStreamed
                        ? EndpointOutcome(client, end)
                        : Outcome(async () => (await client.RunTextAsync(Files.Of(""))).Value)
                )
            );
        }
    }

    [Theory]
    [InlineData(Close.Early, "unfinished")]
    [InlineData(Close.Error, "error")]
    [InlineData(Close.Refused, "refusal")]
    [InlineData(Close.Finished, "stop")]
    public async Task The_middleware_tells_any_reader_of_a_stream_how_it_ended(Close end, string reason)
    {
        using var service = new Service(Api.Completions)
            .Says("No", end, isStreamed: true)
            .Says("No", end, isStreamed: true);

        var ofPrompt = await service
            .WithMiddleware()
            .GetStreamingResponseAsync("Hi", Files.Of("").ToAgentOptions())
            .ToChatResponseAsync();
        var other = await service.WithMiddleware().GetStreamingResponseAsync("Hi").ToChatResponseAsync();

        Assert.Equal(reason, ofPrompt.FinishReason?.Value);
        Assert.Equal(end == Close.Early ? null : "stop", other.FinishReason?.Value);
    }

    [Theory]
    [InlineData(Api.Completions)]
    [InlineData(Api.Responses)]
    [InlineData(Api.Anthropic)]
    [InlineData(Api.Ollama)]
    public async Task A_stream_with_nothing_in_it_is_unfinished(Api api)
    {
        using var service = new Service(api);
        service.Loopback.Raw("text/event-stream", "");

        Assert.Equal(
            "Unfinished",
            await Outcome(async () => (await service.Client().StreamAsync(Files.Typed()).GetResultAsync()).ToString())
        );
    }

    [Fact]
    public async Task A_turn_that_breaks_off_after_a_finished_tool_call_is_unfinished()
    {
        using var service = new Service(Api.Gemini);
        service.Loopback.Events(
            """{"candidates":[{"content":{"role":"model","parts":[{"functionCall":{"name":"look","args":{}}}]},"finishReason":"STOP"}]}"""
        );
        var client = service
            .Says(Whole, Close.Early, isStreamed: true)
            .Client()
            .AsBuilder()
            .UseFunctionInvocation()
            .Build();
        var options = new ChatOptions { Tools = [AIFunctionFactory.Create(() => "found", "look")] };

        Assert.Equal(
            "Unfinished",
            await Outcome(async () => (await client.StreamAsync(Files.Typed(), options).GetResultAsync()).ToString())
        );
    }

    [Fact]
    public async Task A_prompt_that_Gemini_blocks_is_filtered()
    {
        using var service = new Service(Api.Gemini);
        service.Loopback.Raw("application/json", """{"promptFeedback":{"blockReason":"SAFETY"}}""");

        Assert.Equal(
            "ContentFilter",
            await Outcome(async () => (await service.Client().RunTextAsync(Files.Of(""))).Value)
        );
    }

    [Fact]
    public async Task A_prompt_as_a_tool_gives_no_broken_answer()
    {
        using var service = new Service(Api.Responses).Says("You may take 1", Close.Early);
        var tool = PromptLoader.FromText("Hi").GetEntry("prompt").AsAIFunction(service.Client());

        Assert.Equal("Unfinished", await Outcome(async () => (string)await tool.InvokeAsync()));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("openai")]
    [InlineData("anthropic")]
    public async Task A_test_double_needs_no_finish_reason(string provider)
    {
        var client = new ScriptedClient(provider, Whole);

        Assert.Equal(Whole, (await client.RunTextAsync(Files.Of(""))).Value);
        Assert.Equal(Whole, (await client.StreamAsync(Files.Typed()).GetResultAsync()).Value.GetRawText());
    }

    [Theory]
    [InlineData("commentary", "final_answer", "Two.")]
    [InlineData("final_answer", "commentary", "One.")]
    [InlineData("final_answer", "final_answer", "One.\n\nTwo.")]
    public async Task Of_several_messages_all_but_commentary_are_the_answer(string first, string second, string answer)
    {
        static string Item(string phase, string text) =>
            $$"""{"type":"message","id":"{{text}}","role":"assistant","phase":"{{phase}}","status":"completed","content":[{"type":"output_text","text":"{{text}}","annotations":[]}]}""";

        using var service = new Service(Api.Responses);
        service.Loopback.Raw(
            "application/json",
            $$"""{"id":"resp_1","created_at":1,"model":"m","status":"completed","output":[{{Item(first, "One.")}},{{Item(second, "Two.")}}]}"""
        );

        Assert.Equal(answer, (await service.Client().RunTextAsync(Files.Of(""))).Value);
    }

    [Fact]
    public async Task A_retry_that_fails_over_carries_the_whole_conversation()
    {
        using var first = new Service(Api.Responses).Says("Bad.");
        first.Loopback.Raw("application/json", "Not a response.");
        using var second = new Service(Api.Ollama).Says(Whole);

        await new OrderedFailoverChatClient([first.WithMiddleware(), second.Client()]).RunAsync(
            Files.Typed(body: "How many pills?")
        );

        Assert.Contains("How many pills?", second.NextRequest.GetRawText());
    }

    [Fact]
    public async Task A_stream_of_Responses_that_is_cut_off_still_has_its_tokens()
    {
        using var service = new Service(Api.Responses).Says(Whole, Close.TokenLimit, isStreamed: true);

        var fault = await Assert.ThrowsAsync<PromptOutputException>(() =>
            service.Client().StreamAsync(Files.Typed()).GetResultAsync()
        );

        Assert.Equal(
            (10, 4, 3),
            (fault.Usage.InputTokenCount, fault.Usage.CachedInputTokenCount, fault.Usage.OutputTokenCount)
        );
    }

    [Fact]
    public async Task A_refusal_in_one_chunk_with_text_is_a_refusal()
    {
        using var service = new Service(Api.Completions);
        service.Loopback.Events(
            """{"id":"c","created":1,"model":"m","choices":[{"index":0,"finish_reason":"stop","delta":{"refusal":"No","content":"{\"dose\":\"1\"}"}}]}"""
        );

        var fault = await Assert.ThrowsAsync<PromptOutputException>(() =>
            service.Client().StreamAsync(Files.Typed()).GetResultAsync()
        );

        Assert.Equal(PromptOutputReason.Refusal, fault.Reason);
    }

    [Fact]
    public async Task Commentary_is_not_streamed_as_the_answer()
    {
        using var service = new Service(Api.Responses);
        service.Loopback.Events(
            Service.ItemAdded("a", "commentary"),
            Service.Delta("a", "\"Let me look.\""),
            Service.ItemAdded("b", "final_answer"),
            Service.Delta("b", "\"Half a pill.\""),
            """{"type":"response.completed","response":{"id":"resp_1","created_at":1,"model":"m","status":"completed","output":[]}}"""
        );

        Assert.Equal(
            "event: text\ndata: {\"text\":\"Half a pill.\"}\n\nevent: result\ndata: {\"text\":\"Half a pill.\"}\n\n",
            (await PostAsync(service.Client())).Body
        );
    }

    [Theory]
    [InlineData("Should I say refund? No.</think>Sorry, no.", "Sorry, no.")]
    [InlineData("<think>Hm.</think>\nYes.", "Yes.")]
    [InlineData("Close it with `</think>`.", "Close it with `</think>`.")]
    [InlineData("It ends at \"</think>\".", "It ends at \"</think>\".")]
    [InlineData("Write <think>a</think> first.", "Write <think>a</think> first.")]
    public async Task Free_text_loses_its_reasoning(string reply, string answer)
    {
        var client = new ScriptedClient(null, reply);

        Assert.Equal(answer, (await client.RunTextAsync(Files.Of(""))).Value);
        Assert.Equal(
            answer,
            JsonElement.Parse((await PostAsync(client)).Body.Split("event: result\ndata: ")[1]).At("text")
        );
    }

    [Theory]
    [InlineData("{", "\"dose\": \"1\"}", "1")]
    [InlineData("Here: {\"dose\": \"", "1/2\"}", "1/2")]
    [InlineData("{", "{\"dose\": \"2\"}", "2")]
    [InlineData("{", "\"old\": {\"dose\": \"3\"}, \"dose\": \"4\"}", "4")]
    [InlineData("{", "\"old\": {\"dose\": \"3\"}", "CutOff")]
    public async Task A_reply_may_carry_on_the_prompts_last_turn(string prefill, string reply, string dose)
    {
        var prompt = Files.Typed(
            $"start(string):\n{Files.Dose}",
            "user:\nHow much?\nassistant:\n{{ start }}",
            new { start = prefill }
        );
        var client = new ScriptedClient(null, reply);

        Assert.Equal(dose, await Outcome(() => Task.FromResult(prompt.ParseOutput(reply).At("dose"))));
        Assert.Equal(dose, await Outcome(async () => (await client.RunAsync(prompt)).Value.At("dose")));
        Assert.Equal(
            dose,
            await Outcome(async () => (await client.StreamAsync(prompt).GetResultAsync()).Value.At("dose"))
        );
    }

    private static string Expected(Close end) =>
        end switch
        {
            Close.Finished => Whole,
            Close.TokenLimit => "TokenLimit",
            Close.Filtered => "ContentFilter",
            Close.Refused => "Refusal",
            _ => "Unfinished",
        };

    private static async Task<string> Outcome(Func<Task<string>> run)
    {
        try
        {
            return await run();
        }
        catch (PromptOutputException fault)
        {
            return fault.Reason.ToString();
        }
    }

    // A caller is told only that the reply was unusable.
    private static async Task<string> EndpointOutcome(IChatClient client, Close end)
    {
        var (status, body) = await PostAsync(client);
        if (body.Split("event: result\ndata: ") is [_, var result])
            return JsonElement.Parse(result).At("text");

        Assert.True(status == HttpStatusCode.BadGateway || body.Contains("event: error"), body);
        Assert.Contains("no usable reply", body);
        return end == Close.Finished ? body : Expected(end);
    }

    private static async Task<(HttpStatusCode Status, string Body)> PostAsync(IChatClient client)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddSingleton(client).AddLogging(logging => logging.ClearProviders());
        await using var app = builder.Build();
        app.MapPost("/", () => PromptResults.Run(Files.Of("")));
        await app.StartAsync();

        using var http = new HttpClient { DefaultRequestHeaders = { { "Accept", "text/event-stream" } } };
        using var response = await http.PostAsJsonAsync(app.Urls.First(), new { });
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
