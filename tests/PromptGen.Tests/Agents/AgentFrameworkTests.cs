using System.Text.Json;
using Microsoft.Agents.AI;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Agents;

/// <summary>A real <see cref="ChatClientAgent"/> on the providers' real clients, made from generated code.</summary>
public sealed class AgentFrameworkTests
{
    private static readonly Build Built = new TestProject
    {
        ["sales.md"] = """
            ---
            model: big
            config: { temperature: 0.3, maxOutputTokens: 200 }
            shop: The shop's name
            tools: [quote]
            output:
              schema: { offer: string, total: integer }
            ---
            system:
            You sell for {{ shop }}.
            """,
        ["quote.md"] = """
            ---
            description: Prices an item
            model: small
            item: What to price
            count(int): How many
            output:
              schema: { price: integer }
            ---
            Price {{ count }} of {{ item }}.
            """,
    }.Build();

    [Fact]
    public async Task Instructions_settings_tools_and_the_reply_come_from_files()
    {
        using var service = Script(anthropic: false);

        await SellAsync(service.Client(anthropic: false));

        var (first, inner, last) = (service.NextRequest, service.NextRequest, service.NextRequest);
        Assert.Equal("system user", first.Roles());
        Assert.Equal("You sell for Acme.", first.At("messages.0.content"));
        Assert.Equal(
            ("big", "0.3", "200"),
            (first.At("model"), first.At("temperature"), first.At("max_completion_tokens"))
        );
        Assert.Equal("integer", first.At("response_format.json_schema.schema.properties.total.type"));
        Assert.Equal(
            ("quote", "Prices an item"),
            (first.At("tools.0.function.name"), first.At("tools.0.function.description"))
        );
        Assert.Equal("How many", first.At("tools.0.function.parameters.properties.count.description"));

        Assert.Equal(("small", "user"), (inner.At("model"), inner.Roles()));
        Assert.Equal("Price 2 of anvil.", inner.At("messages.0.content"));
        Assert.Null(inner.At("tools"));

        Assert.Equal("system user assistant tool", last.Roles());
        Assert.Equal("40", JsonElement.Parse(last.At("messages.3.content")).At("price"));
    }

    [Fact]
    public async Task Anthropic_gets_the_same_agent()
    {
        using var service = Script(anthropic: true);

        await SellAsync(service.Client(anthropic: true));

        var (first, inner, last) = (service.NextRequest, service.NextRequest, service.NextRequest);
        Assert.Equal("You sell for Acme.", first.At("system.0.text"));
        Assert.Equal(("big", "200", "quote"), (first.At("model"), first.At("max_tokens"), first.At("tools.0.name")));
        Assert.Equal("Price 2 of anvil.", inner.At("messages.0.content.0.text"));
        Assert.Contains("40", last.At("messages.2.content.0.content"));
    }

    [Fact]
    public async Task A_call_with_bad_arguments_never_reaches_the_inner_model()
    {
        using var service = new LoopbackService()
            .ToolCall("quote", "", arguments: """{"item": "anvil", "count": "many"}""")
            .Reply("""{"offer": "Two anvils", "total": 40}""");

        await SellAsync(service.Client(anthropic: false));

        Assert.Equal(["big", "big"], service.Requests.Select(request => request.Body.At("model")));
        Assert.StartsWith("Error", service.Requests.Last().Body.At("messages.3.content"));
    }

    private static LoopbackService Script(bool anthropic) =>
        new LoopbackService()
            .ToolCall("quote", "One moment.", anthropic, """{"item": "anvil", "count": 2}""")
            .Reply("""Here it is: {"price": "40"}""", anthropic)
            .Reply("""{"offer": "Two anvils", "total": 40}""", anthropic);

    private static async Task SellAsync(IChatClient client)
    {
        var sales = Built.Call("sales", """{"shop": "Acme"}""");
        var quote = ((IPromptCatalog)Built.Library()).GetEntry("quote").AsAIFunction(client);
        var agent = new ChatClientAgent(
            client,
            new ChatClientAgentOptions { ChatOptions = sales.ToAgentOptions(quote) }
        );

        var response = await agent.RunAsync("Two anvils, please.");

        var reply = TypedPrompt.Parse(sales, response.Messages[^1].Text);
        Assert.Equal(40, reply.GetType().GetProperty("Total").GetValue(reply));
    }
}
