using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using PromptGen.Requests;

namespace PromptGen.AspNetCore.Serving;

/// <summary>A response of server-sent events. It starts with its first event, so that an earlier failure still gets its status.</summary>
internal sealed class EventStream(HttpContext context)
{
    public const string MediaType = "text/event-stream";

    private static readonly JsonDocumentOptions Deep = new() { MaxDepth = 512 };

    public bool HasStarted { get; private set; }

    /// <summary>Whether the caller names event streams, and does not prefer JSON to them.</summary>
    public static bool IsWanted(HttpRequest request)
    {
        if (!request.Headers.Accept.ToString().Contains(MediaType, StringComparison.OrdinalIgnoreCase))
            return false;

        var accepted = request.GetTypedHeaders().Accept;
        double QualityOf(string type) =>
            accepted
                .Where(one => one.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase))
                .Select(one => one.Quality ?? 1)
                .FirstOrDefault();
        var quality = QualityOf(MediaType);
        return quality > 0 && quality >= QualityOf("application/json");
    }

    public Task SendAsync(AnswerUpdate update) =>
        update switch
        {
            { Result: { } answer } => SendAsync("result", json => JsonResponse.WriteAnswer(json, answer)),
            { PartialJson: { } partial } => SendAsync("partial", JsonElement.Parse(partial, Deep).WriteTo),
            _ => SendAsync("text", json => JsonResponse.WriteText(json, update.Text)),
        };

    public Task SendAsync(Problem problem) => SendAsync("error", problem.Write, CancellationToken.None);

    private Task SendAsync(string name, Action<Utf8JsonWriter> writeData) =>
        SendAsync(name, writeData, context.RequestAborted);

    private async Task SendAsync(string name, Action<Utf8JsonWriter> writeData, CancellationToken cancellation)
    {
        if (!HasStarted)
            Start();

        var body = context.Response.BodyWriter;
        Encoding.UTF8.GetBytes($"event: {name}\ndata: ", body);
        JsonResponse.Write(body, writeData);
        Encoding.UTF8.GetBytes("\n\n", body);
        await body.FlushAsync(cancellation);
    }

    private void Start()
    {
        HasStarted = true;
        context.Response.ContentType = MediaType;
        context.Response.Headers.CacheControl = "no-cache,no-store";
        // Without this, nginx holds the events back until the end.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
    }
}
