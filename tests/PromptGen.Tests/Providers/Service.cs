using System.Text.Json;
using Google.GenAI.Types;
using Microsoft.Extensions.AI;
using OllamaSharp;

namespace PromptGen.Tests.Providers;

public enum Api
{
    Completions,
    Responses,
    Anthropic,
    Gemini,
    Ollama,
}

public enum Close
{
    Finished,
    TokenLimit,
    Filtered,
    Refused,
    Error,
    Early,
}

/// <summary>A provider's real client, and a loopback service that answers it in that provider's own protocol.</summary>
internal sealed class Service(Api api) : IDisposable
{
    public LoopbackService Loopback { get; } = new();

    public JsonElement NextRequest => Loopback.NextRequest;

    public static bool HasMiddleware(Api api) => api is not (Api.Gemini or Api.Ollama);

    /// <summary>Whether the protocol has a way to say it.</summary>
    public static bool Has(Api api, Close end, bool isStreamed) =>
        (api, end) switch
        {
            (Api.Ollama, Close.Filtered or Close.Refused) or (Api.Anthropic or Api.Gemini, Close.Refused) => false,
            (_, Close.Error) => isStreamed || api == Api.Responses,
            (Api.Completions or Api.Ollama, Close.Early) => isStreamed,
            _ => true,
        };

    public IChatClient Client() =>
        api switch
        {
            Api.Completions or Api.Anthropic => Loopback.Client(anthropic: api == Api.Anthropic),
            Api.Responses => Loopback.OpenAI().GetResponsesClient().AsIChatClient("default"),
            Api.Gemini => new Google.GenAI.Client(
                vertexAI: false,
                apiKey: "test",
                httpOptions: new HttpOptions { BaseUrl = Loopback.Url }
            ).AsIChatClient("default"),
            _ => new OllamaApiClient(Loopback.Url, "default"),
        };

    public IChatClient WithMiddleware(params string[] providers) => Add(Client().AsBuilder(), providers).Build();

    public ChatClientBuilder Add(ChatClientBuilder builder, params string[] providers) =>
        api == Api.Anthropic ? builder.UsePromptGenAnthropic(providers) : builder.UsePromptGenOpenAI(providers);

    /// <summary>Queues a reply that used 10 tokens of input, 4 of them cached, and 3 of output.</summary>
    public Service Says(string text, Close end = Close.Finished, bool isStreamed = false)
    {
        var quoted = JsonSerializer.Serialize(text);
        string[] parts = api switch
        {
            Api.Completions => Completion(quoted, end, isStreamed),
            Api.Responses => Response(quoted, end, isStreamed),
            Api.Anthropic => Message(quoted, end, isStreamed),
            Api.Gemini => Candidates(quoted, end, isStreamed),
            _ => Chat(quoted, end, isStreamed),
        };
        parts = [.. parts.OfType<string>()];
        if (isStreamed && api != Api.Ollama)
            Loopback.Events(parts);
        else
            Loopback.Raw("application/json", string.Join('\n', parts));

        return this;
    }

    public void Dispose() => Loopback.Dispose();

    private static string[] Completion(string text, Close end, bool isStreamed)
    {
        const string Usage =
            """ "usage":{"prompt_tokens":10,"completion_tokens":3,"total_tokens":13,"prompt_tokens_details":{"cached_tokens":4} } """;
        var reason = end switch
        {
            Close.TokenLimit => "length",
            Close.Filtered => "content_filter",
            _ => "stop",
        };
        var words = $$"""{"role":"assistant","{{(end == Close.Refused ? "refusal" : "content")}}":{{text}}}""";
        string With(string choice) =>
            $$"""{"id":"c","created":1,"model":"m","choices":[{"index":0,{{choice}}}],{{Usage}}}""";
        if (!isStreamed)
            return [With($""" "finish_reason":"{reason}","message":{words}""")];

        // Some services close the stream in the usual way after an error.
        return
        [
            $$"""{"id":"c","created":1,"model":"m","choices":[{"index":0,"delta":{{words}}}]}""",
            end == Close.Error ? """{"error":{"message":"Overloaded"}}""" : null,
            end == Close.Early ? null : With($$""" "finish_reason":"{{reason}}","delta":{} """),
        ];
    }

    private static string[] Response(string text, Close end, bool isStreamed)
    {
        var (status, detail) = end switch
        {
            Close.TokenLimit => ("incomplete", """ "incomplete_details":{"reason":"max_output_tokens"}, """),
            Close.Filtered => ("incomplete", """ "incomplete_details":{"reason":"content_filter"}, """),
            Close.Error => ("failed", """ "error":{"code":"server_error","message":"Overloaded"}, """),
            Close.Early => ("cancelled", ""),
            _ => ("completed", ""),
        };
        var part =
            end == Close.Refused
                ? $$"""{"type":"refusal","refusal":{{text}}}"""
                : $$"""{"type":"output_text","text":{{text}},"annotations":[]}""";
        var whole =
            $$"""{"id":"resp_1","object":"response","created_at":1,"model":"m","status":"{{status}}",{{detail}}"output":[{"type":"message","id":"a","role":"assistant","status":"completed","content":[{{part}}]}],"usage":{"input_tokens":10,"output_tokens":3,"total_tokens":13,"input_tokens_details":{"cached_tokens":4} } }""";
        return isStreamed
            ?
            [
                ItemAdded("a", "final_answer"),
                end == Close.Refused
                    ? $$"""{"type":"response.refusal.done","item_id":"a","refusal":{{text}}}"""
                    : Delta("a", text),
                end == Close.Early ? null : $$"""{"type":"response.{{status}}","response":{{whole}}}""",
            ]
            : [whole];
    }

    public static string ItemAdded(string id, string phase) =>
        $$"""{"type":"response.output_item.added","output_index":0,"item":{"type":"message","id":"{{id}}","role":"assistant","phase":"{{phase}}","status":"in_progress","content":[]} }""";

    public static string Delta(string id, string quoted) =>
        $$"""{"type":"response.output_text.delta","item_id":"{{id}}","delta":{{quoted}}}""";

    private static string[] Message(string text, Close end, bool isStreamed)
    {
        const string Head = """ "id":"m","type":"message","role":"assistant","model":"m" """;
        const string Usage = """ "usage":{"input_tokens":6,"cache_read_input_tokens":4,"output_tokens":3} """;
        var reason = end switch
        {
            Close.TokenLimit => "\"max_tokens\"",
            Close.Filtered => "\"refusal\"",
            Close.Early => "null",
            _ => "\"end_turn\"",
        };
        if (!isStreamed)
            return
            [
                $$"""{ {{Head}},"content":[{"type":"text","text":{{text}}}],"stop_reason":{{reason}},{{Usage}} }""",
            ];

        return
        [
            $$"""{"type":"message_start","message":{ {{Head}},"content":[],{{Usage}} } }""",
            $$"""{"type":"content_block_delta","index":0,"delta":{"type":"text_delta","text":{{text}} } }""",
            end switch
            {
                Close.Early => null,
                Close.Error => """{"type":"error","error":{"type":"overloaded_error","message":"Overloaded"}}""",
                _ => $$"""{"type":"message_delta","delta":{"stop_reason":{{reason}} },{{Usage}} }""",
            },
        ];
    }

    // The last candidate of a stream has no content, as happens with the real service.
    private static string[] Candidates(string text, Close end, bool isStreamed)
    {
        const string Usage =
            """ "usageMetadata":{"promptTokenCount":10,"cachedContentTokenCount":4,"candidatesTokenCount":3},"promptFeedback":{"safetyRatings":[]} """;
        var content = $$""" "content":{"role":"model","parts":[{"text":{{text}}}]} """;
        var reason = end switch
        {
            Close.TokenLimit => "MAX_TOKENS",
            Close.Filtered => "SAFETY",
            _ => "STOP",
        };
        var first = $$"""{"candidates":[{ {{content}} }]}""";
        var withContent = isStreamed || end == Close.Filtered ? "" : content + ",";
        var last = $$"""{"candidates":[{ {{withContent}}"finishReason":"{{reason}}"}],{{Usage}} }""";
        return end == Close.Early ? [first]
            : end == Close.Error ? [first, """{"error":{"code":503,"message":"Overloaded","status":"UNAVAILABLE"}}"""]
            : [isStreamed ? first : null, last];
    }

    private static string[] Chat(string text, Close end, bool isStreamed)
    {
        static string Line(string content, string rest) =>
            $$"""{"model":"m","created_at":"2030-01-01T00:00:00Z","message":{"role":"assistant","content":{{content}} },{{rest}} }""";
        var done =
            $""" "done":true,"done_reason":"{(end == Close.TokenLimit ? "length" : "stop")}","prompt_eval_count":10,"eval_count":3""";
        var first = Line(text, "\"done\":false");
        return end == Close.Early ? [first]
            : end == Close.Error ? [first, """{"error":"Overloaded"}"""]
            : isStreamed ? [first, Line("\"\"", done)]
            : [Line(text, done)];
    }
}
