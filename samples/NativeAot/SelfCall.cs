using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.AI;
using NativeAot.Prompts;
using NativeAot.Prompts.Orders;
using PromptGen.AspNetCore;

namespace NativeAot;

/// <summary>Serves a prompt on a loopback port, calls it, and prints the answers.</summary>
internal static class SelfCall
{
    private const string Inputs = """{"order": {"Id": 7, "Lines": [{"Product": "rope", "Quantity": 1}]}}""";

    public static async Task RunAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddOpenApi();
        builder.Services.AddProblemDetails();
        builder.Services.AddSingleton<PromptLibrary>();
        builder.Services.AddSingleton<IChatClient, ScriptedReviewer>();

        await using var app = builder.Build();
        app.MapPrompt<ReviewPrompt>("/review");
        app.MapOpenApi();
        await app.StartAsync();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new Uri(app.Urls.Single());
        Console.WriteLine(await PostAsync(http, Inputs, "application/json"));
        var events = await PostAsync(http, Inputs, "text/event-stream");
        Console.WriteLine(events[events.LastIndexOf("event:", StringComparison.Ordinal)..].TrimEnd());
        var refusal = await PostAsync(http, "{}", "application/json");
        Console.WriteLine(refusal.Contains("input 'order' is required."));
        Console.WriteLine((await http.GetStringAsync("/openapi/v1.json")).Contains("to_check"));
    }

    private static async Task<string> PostAsync(HttpClient http, string body, string accept)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/review");
        request.Content = new StringContent(body, Encoding.UTF8, "application/json");
        request.Headers.Accept.ParseAdd(accept);
        using var response = await http.SendAsync(request);
        return await response.Content.ReadAsStringAsync();
    }

    private sealed class ScriptedReviewer : IChatClient
    {
        private const string Reply = """{"approved": true, "risk": "low", "to_check": ["rope"]}""";

        public Task<ChatResponse> GetResponseAsync(
            IEnumerable<ChatMessage> messages,
            ChatOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, Reply)));

        public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
            IEnumerable<ChatMessage> messages,
            ChatOptions? options = null,
            [EnumeratorCancellation] CancellationToken cancellationToken = default
        )
        {
            foreach (var piece in Reply.Chunk(16))
            {
                await Task.Yield();
                yield return new ChatResponseUpdate(ChatRole.Assistant, new string(piece));
            }
        }

        public object? GetService(Type serviceType, object? serviceKey = null) => null;

        public void Dispose() { }
    }
}
