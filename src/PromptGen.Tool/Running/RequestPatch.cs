using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Requests;
using PromptGen.Settings;

namespace PromptGen.Tool.Running;

/// <summary>Writes into each request's body what the clients leave out: the settings that are only passed on.</summary>
/// <param name="options">The request's options.</param>
/// <param name="usesMaxTokens">Whether the service knows the limit on tokens only by OpenAI's earlier name for it.</param>
/// <param name="transport">What sends the request.</param>
internal sealed class RequestPatch(ChatOptions options, bool usesMaxTokens, HttpMessageHandler transport)
    : DelegatingHandler(transport)
{
    /// <summary>The clients send <c>strict</c> in its own places, and whether to stream is the tool's choice.</summary>
    private static readonly string[] NotFields = [Strictness.OpenAIKey, "stream", "stream_options"];

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var body = (await request.Content!.ReadFromJsonAsync<JsonObject>(cancellationToken))!;
        if (usesMaxTokens)
            Rename(body, "max_completion_tokens", "max_tokens");
        foreach (var (name, value) in options.AdditionalProperties?.Where(one => !NotFields.Contains(one.Key)) ?? [])
            Set(body, name, JsonSerializer.SerializeToNode(value));

        request.Content = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body))
        {
            Headers = { ContentType = request.Content!.Headers.ContentType },
        };
        var response = await base.SendAsync(request, cancellationToken);
        if (response.Content.Headers.ContentType is { MediaType: "text/event-stream" } type)
        {
            var events = new WholeEventStream(await response.Content.ReadAsStreamAsync(cancellationToken));
            response.Content = new StreamContent(events) { Headers = { ContentType = type } };
        }

        return response;
    }

    private static void Rename(JsonObject body, string from, string to)
    {
        if (body[from] is not { } value)
            return;

        body.Remove(from);
        body[to] = value;
    }

    // Objects are joined, because Anthropic's output_config holds both the reply's schema and settings of the file's.
    private static void Set(JsonObject target, string name, JsonNode? value)
    {
        if (target[name] is JsonObject written && value is JsonObject members)
        {
            foreach (var member in members)
                Set(written, member.Key, member.Value?.DeepClone());
        }
        else
        {
            target[name] = value;
        }
    }
}
