using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading;

namespace PromptGen.Tests.Requests;

/// <summary>The real OpenAI and Anthropic clients, against a server on this machine.</summary>
public sealed class ClientTests : IDisposable
{
    private const string Template = """
        ---
        version: 2.0
        q: Q
        history?(messages):
        photo?(media):
        model: openai/the-model
        config: { temperature: 0.5, maxOutputTokens: 40, stop: [END] }
        tools: [{ name: find, description: Finds, parameters: { id: integer } }]
        output:
          schema: { n: integer, 'kind?(enum)': [a, b] }
        ---
        system:
        Be brief.
        {history}
        user:
        {q}
        {photo}
        """;

    private readonly LoopbackService _service = new();
    private readonly Prompt<JsonElement> _prompt =
        (Prompt<JsonElement>)PromptLoader.FromText(Template, "client.md").Get("client", new { q = "private" });

    public void Dispose() => _service.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_request_has_roles_history_image_settings_tools_and_schema(bool anthropic)
    {
        var prompt = (Prompt)
            new TestProject { ["p.md"] = Template }.Run(
                """
                return prompts.P("Why?", [new(ChatRole.Assistant, [new FunctionCallContent("c1", "find", new Dictionary<string, object?> { ["id"] = 1 })]), new(ChatRole.Tool, [new FunctionResultContent("c1", "found")])], new DataContent(new byte[] { 1 }, "image/png"));
                """
            );
        _service.Reply("{}", anthropic);

        await Client(anthropic).RunAsync(prompt, new ChatOptions { Temperature = 0.25f });

        await Verify(JsonSerializer.Serialize(_service.NextRequest, AIJsonUtilities.DefaultOptions))
            .UseParameters(anthropic);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_invalid_reply_is_sent_back_with_its_error(bool anthropic)
    {
        var activities = new System.Collections.Concurrent.ConcurrentBag<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "PromptGen",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activities.Add,
        };
        ActivitySource.AddActivityListener(listener);
        _service.Reply("""{"n":"x"}""", anthropic).Reply("""{"n":4}""", anthropic);

        var result = await Client(anthropic).RunAsync(_prompt);

        Assert.Equal((4, """{"n":4}"""), (result.Value.GetProperty("n").GetInt32(), result.Response.Text));
        Assert.Contains(
            "not valid at $.n: expected a whole number",
            _service.Requests.Last().Body.GetProperty("messages").EnumerateArray().Last().GetRawText()
        );
        Assert.Equal(
            [
                "gen_ai.prompt.name=client",
                "gen_ai.prompt.version=2.0",
                "promptgen.prompt.id=client",
                "promptgen.prompt.version=2.0",
                $"promptgen.prompt.hash={_prompt.Info.Hash}",
                "promptgen.attempts=2",
            ],
            Assert
                .Single(activities, activity => activity.DisplayName == "prompt client")
                .TagObjects.Select(tag => $"{tag.Key}={tag.Value}")
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task Retries_end_at_the_given_number(int retries)
    {
        _service.Reply("no").Reply("no").Reply("no").Reply("""{"n":1}""");

        Assert.Equal(
            "no",
            (
                await Assert.ThrowsAsync<PromptOutputException>(() =>
                    Client(anthropic: false).RunAsync(_prompt, retries)
                )
            ).RawReply
        );
        Assert.Equal(retries + 1, _service.Requests.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_refusal_is_not_retried(bool anthropic)
    {
        _service.Reply("I will not.", anthropic, refusal: true).Reply("""{"n":1}""", anthropic);

        var fault = await Assert.ThrowsAsync<PromptOutputException>(() => Client(anthropic).RunAsync(_prompt));

        Assert.Equal(("I will not.", true), (fault.RawReply, fault.Message.Contains("refused")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_http_error_is_the_clients_own(bool anthropic)
    {
        _service.Json(500, new { error = new { message = "down" } }).Reply("""{"n":1}""", anthropic);

        Assert.IsNotAssignableFrom<PromptException>(
            await Assert.ThrowsAnyAsync<Exception>(() => Client(anthropic).RunAsync(_prompt))
        );
        Assert.Single(_service.Requests);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Streaming_gives_the_pieces(bool anthropic)
    {
        _service.Stream(anthropic, "{\"n\"", ":1}");

        Assert.Equal(
            ["{\"n\"", ":1}"],
            await Client(anthropic)
                .RunStreamingAsync(_prompt)
                .Select(update => update.Text)
                .Where(text => text.Length > 0)
                .ToListAsync()
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Cancelling_ends_a_request_in_flight(bool anthropic)
    {
        using var stop = new CancellationTokenSource();
        var run = Client(anthropic).RunAsync(_prompt, cancellationToken: stop.Token);
        await Task.Run(() => _service.NextRequest);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
    }

    private IChatClient Client(bool anthropic) => _service.Client(anthropic);
}
