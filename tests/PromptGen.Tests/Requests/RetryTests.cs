using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

/// <summary>How a typed call ends and asks again, with the real OpenAI and Anthropic clients.</summary>
public sealed class RetryTests : IDisposable
{
    private const string Yes = """{"approved":true}""";

    private readonly LoopbackService _service = new();

    public void Dispose() => _service.Dispose();

    [Theory]
    [InlineData(false, "length", PromptOutputReason.TokenLimit, "maxOutputTokens")]
    [InlineData(true, "max_tokens", PromptOutputReason.TokenLimit, "maxOutputTokens")]
    [InlineData(false, "content_filter", PromptOutputReason.ContentFilter, "content filter")]
    [InlineData(true, "refusal", PromptOutputReason.ContentFilter, "refused")]
    [InlineData(true, "pause_turn", PromptOutputReason.Unfinished, "pause_turn")]
    public async Task A_bad_ending_is_named_and_not_retried_whatever_the_text_holds(
        bool anthropic,
        string ending,
        PromptOutputReason reason,
        string words
    )
    {
        _service.Ending(Yes, ending, anthropic).Reply(Yes, anthropic);

        var fault = await Assert.ThrowsAsync<PromptOutputException>(() =>
            _service.Client(anthropic).RunAsync(Prompt(), retries: 3)
        );

        Assert.Equal((reason, Yes, 1), (fault.Reason, fault.RawReply, _service.Requests.Count));
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public async Task A_refusal_that_quotes_json_is_a_refusal()
    {
        _service.Reply($"I will not say {Yes}.", refusal: true);

        Assert.Equal(
            PromptOutputReason.Refusal,
            await ReasonAsync(_service.Client(anthropic: false).RunAsync(Prompt()))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Text_beside_a_pending_tool_call_or_approval_is_no_answer(bool anthropic)
    {
        _service.ToolCall("pay", Yes, anthropic).ToolCall("pay", Yes, anthropic);
        var options = new ChatOptions
        {
            Tools = [new ApprovalRequiredAIFunction(AIFunctionFactory.Create(() => "paid", "pay"))],
        };
        using var invoking = new FunctionInvokingChatClient(_service.Client(anthropic));

        Assert.Equal(
            PromptOutputReason.PendingToolCall,
            await ReasonAsync(_service.Client(anthropic).RunAsync(Prompt(), options))
        );
        Assert.Equal(PromptOutputReason.PendingApproval, await ReasonAsync(invoking.RunAsync(Prompt(), options)));
        Assert.Equal(2, _service.Requests.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_retry_cannot_run_a_tool_again(bool anthropic)
    {
        var runs = 0;
        _service.ToolCall("pay", "Paying.", anthropic).Reply("Done.", anthropic).Reply(Yes, anthropic);
        using var client = new FunctionInvokingChatClient(_service.Client(anthropic));

        await client.RunAsync(
            Prompt("tools: [pay]\ntoolChoice: required"),
            new ChatOptions { Tools = [AIFunctionFactory.Create(() => ++runs, "pay")] }
        );

        Assert.Equal(1, runs);
        Assert.Contains("\"none\"", _service.Requests.Last().Body.GetProperty("tool_choice").GetRawText());
    }

    [Fact]
    public async Task A_stored_conversation_gets_only_the_feedback()
    {
        static object Response(string id, string text) =>
            new
            {
                id,
                @object = "response",
                created_at = 1,
                model = "m",
                status = "completed",
                output = new[]
                {
                    new
                    {
                        id = "m" + id,
                        type = "message",
                        role = "assistant",
                        status = "completed",
                        content = new[]
                        {
                            new
                            {
                                type = "output_text",
                                text,
                                annotations = Array.Empty<object>(),
                            },
                        },
                    },
                },
            };
        _service.Json(200, Response("resp_2", "no")).Json(200, Response("resp_3", Yes));
#pragma warning disable OPENAI001 // Only the Responses API stores conversations.
        using var client = _service.OpenAI().GetResponsesClient().AsIChatClient("m");
#pragma warning restore OPENAI001

        await client.RunAsync(Prompt(), new ChatOptions { ConversationId = "resp_1" });

        var retry = _service.Requests.Last().Body;
        Assert.Equal("resp_2", retry.GetProperty("previous_response_id").GetString());
        Assert.Contains("Reply again", Assert.Single(retry.GetProperty("input").EnumerateArray()).GetRawText());
    }

    [Theory]
    [InlineData(false, "stop")]
    [InlineData(true, "end_turn")]
    public async Task Validate_asks_again_in_its_own_words_and_usage_counts_every_call(bool anthropic, string ending)
    {
        _service
            .Ending("", ending, anthropic)
            .Ending(Yes, ending, anthropic)
            .Ending("""{"approved":false}""", ending, anthropic)
            .Ending(Yes, ending, anthropic);
        static string Check(JsonElement reply) => reply.GetProperty("approved").GetBoolean() ? "Say no." : null;

        var result = await _service.Client(anthropic).RunAsync(Prompt(), validate: Check, retries: 2);

        var messages = _service.Requests.Last().Body.GetProperty("messages").GetRawText();
        Assert.Equal(
            (false, 3, 3),
            (
                result.Value.GetProperty("approved").GetBoolean(),
                result.Response.Usage.InputTokenCount,
                result.Response.Usage.OutputTokenCount
            )
        );
        Assert.Contains("Say no. Reply again", messages);
        Assert.DoesNotContain("\"\"", messages);
        Assert.Equal(
            PromptOutputReason.Rejected,
            await ReasonAsync(_service.Client(anthropic).RunAsync(Prompt(), Check, retries: 0))
        );
    }

    [Fact]
    public async Task A_reply_that_its_type_refuses_is_retried()
    {
        var build = new TestProject
        {
            ["p.md"] = "---\noutput:\n  schema: System.Collections.Generic.List<Age>\n---\nx",
            Code = """
                using System.Threading.Tasks; using Microsoft.Extensions.AI; using PromptGen;
                public record Age(int Years) { public int Years { get; } = Years >= 0 ? Years : throw new System.ArgumentException("No age is negative."); }
                public static class Ask
                {
                    public static async Task<string> RunAsync(IChatClient client)
                    {
                        var prompt = new App.Prompts.PromptLibrary().P();
                        return $"{prompt.TryParseOutput("[{years: -1}]", out _)} {(await client.RunAsync(prompt)).Value[0].Years}";
                    }

                    public static object[] StillCompile(IChatClient client, Prompt<Age> prompt) =>
                        [client.RunAsync(prompt, null), client.RunAsync(prompt, new() { Seed = 1 }), client.RunAsync(prompt, null, cancellationToken: default)];
                }
                """,
        }.Build();
        _service.Reply("""[{"Years":-1}]""").Reply("""[{"Years":7}]""");

        Assert.Equal(
            "False 7",
            await (Task<string>)
                build.Load().GetType("Ask").GetMethod("RunAsync").Invoke(null, [_service.Client(anthropic: false)])
        );
        Assert.Contains("No age is negative.", _service.Requests.Last().Body.GetRawText());
    }

    private static Prompt<JsonElement> Prompt(string settings = "") =>
        (Prompt<JsonElement>)
            PromptLoader
                .FromText($"---\nmodel: m\n{settings}\noutput:\n  schema: {{ approved: boolean }}\n---\nApprove?")
                .Get("prompt");

    private static async Task<PromptOutputReason> ReasonAsync(Task run) =>
        (await Assert.ThrowsAsync<PromptOutputException>(() => run)).Reason;
}
