using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;

namespace PromptGen.Tests.Web;

internal sealed record Page(int Status, string Type, string Body)
{
    public JsonElement Json => JsonElement.Parse(Body);

    public List<(string Name, string Data)> Events =>
        [
            .. SseParser
                .Create(new MemoryStream(Encoding.UTF8.GetBytes(Body)))
                .Enumerate()
                .Select(item => (item.EventType, item.Data)),
        ];

    public string StreamedText =>
        string.Concat(
            Events.Where(one => one.Name == "text").Select(one => JsonElement.Parse(one.Data).GetProperty("text"))
        );
}

/// <summary>Calls a server that a test started.</summary>
internal sealed class Visitor(string address) : IDisposable
{
    public const string Events = "text/event-stream";

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // Left to itself, the handler reads on for a while to keep the connection of a caller who has gone.
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 })
        {
            BaseAddress = new Uri(address),
            Timeout = Patience,
        };

    public static HttpRequestMessage Post(string path, string json, string accept = "*/*") =>
        new(HttpMethod.Post, path)
        {
            Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json"),
            Headers = { { "Accept", accept } },
        };

    public Task<Page> PostAsync(string path, string json, string accept = "*/*") => SendAsync(Post(path, json, accept));

    public Task<Page> GetAsync(string path, string accept = "*/*") =>
        SendAsync(new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Accept", accept } } });

    public async Task<Page> SendAsync(HttpRequestMessage request)
    {
        using var response = await Http.SendAsync(request);
        return new Page(
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsStringAsync()
        );
    }

    public void Dispose() => Http.Dispose();
}
