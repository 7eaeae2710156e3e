using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anthropic;
using Microsoft.Extensions.AI;
using OpenAI;

namespace PromptGen.Tests.Support;

/// <summary>What the real clients send to a <see cref="LoopbackService"/>, and streams for it to answer with.</summary>
internal static class Wire
{
    public static IChatClient RealClient(this LoopbackService service, bool anthropic) =>
        anthropic
            ? new AnthropicClient
            {
                ApiKey = "test",
                BaseUrl = service.Url,
                MaxRetries = 0,
            }.AsIChatClient("default")
            : new OpenAIClient(
                new ApiKeyCredential("test"),
                new OpenAIClientOptions { Endpoint = new Uri(service.Url), RetryPolicy = new ClientRetryPolicy(0) }
            )
                .GetChatClient("default")
                .AsIChatClient();

    public static async Task<JsonElement> SentAsync(Prompt prompt, bool anthropic = false, ChatOptions options = null)
    {
        using var service = new LoopbackService();
        await service.Reply("{}", anthropic).RealClient(anthropic).RunAsync(prompt, options);
        return service.NextRequest;
    }

    /// <summary>The value at a path such as <c>tools.0.name</c>: text as it is, anything else as JSON, and null if absent.</summary>
    public static string At(this JsonElement json, string path)
    {
        foreach (var step in path.Split('.'))
        {
            if (json.ValueKind == JsonValueKind.Array)
                json = json[int.Parse(step, null)];
            else if (!json.TryGetProperty(step, out json))
                return null;
        }

        return json.ValueKind == JsonValueKind.String ? json.GetString() : JsonSerializer.Serialize(json);
    }

    public static string Roles(this JsonElement request) =>
        string.Join(' ', request.GetProperty("messages").EnumerateArray().Select(message => message.At("role")));

    /// <summary>Queues server-sent events, each given as its JSON. Anthropic's are named by their type.</summary>
    public static LoopbackService Events(this LoopbackService service, params string[] events)
    {
        static string Line(string data) =>
            $"{(JsonElement.Parse(data).At("type") is { } name ? $"event: {name}\n" : "")}data: {data}\n\n";
        return service.Json(200, new RawBody(string.Concat(events.Select(Line))));
    }

    [JsonConverter(typeof(RawBodyConverter))]
    private sealed record RawBody(string Text);

    private sealed class RawBodyConverter : JsonConverter<RawBody>
    {
        public override RawBody Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, RawBody value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Text, skipInputValidation: true);
    }
}
