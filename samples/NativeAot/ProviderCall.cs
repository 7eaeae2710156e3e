using System.ClientModel;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.AI;
using OpenAI;
using PromptGen;

namespace NativeAot;

/// <summary>Sends a prompt through OpenAI's client to a stand-in on a loopback port, whose stream fails half-way.</summary>
internal static class ProviderCall
{
    private const string Events = """
        data: {"id":"c","choices":[{"index":0,"delta":{"role":"assistant","content":"{"}}]}

        data: {"error":{"message":"Overloaded"}}

        data: {"id":"c","choices":[{"index":0,"delta":{},"finish_reason":"stop"}]}


        """;

    public static async Task RunAsync(Prompt prompt)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        await using var app = builder.Build();
        app.Run(async context =>
        {
            using var body = await JsonDocument.ParseAsync(context.Request.Body);
            Console.WriteLine($"store: {body.RootElement.GetProperty("store")}");
            context.Response.ContentType = "text/event-stream";
            await context.Response.WriteAsync(Events);
        });
        await app.StartAsync();

        var service = new OpenAIClient(new ApiKeyCredential("none"), new() { Endpoint = new Uri(app.Urls.Single()) });
        using var client = service.GetChatClient("m").AsIChatClient().AsBuilder().UsePromptGenOpenAI().Build();

        // Options may be stored, as an agent's are, and still say all that the file does.
        var contract = (JsonTypeInfo<ChatOptions>)AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(ChatOptions));
        var stored = JsonSerializer.Deserialize(JsonSerializer.Serialize(prompt.ToChatOptions(), contract), contract);
        var response = await client.GetStreamingResponseAsync(prompt.ToMessages(), stored).ToChatResponseAsync();
        Console.WriteLine($"finish: {response.FinishReason}");
    }
}
