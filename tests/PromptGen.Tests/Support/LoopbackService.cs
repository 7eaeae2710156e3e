using System.ClientModel;
using System.ClientModel.Primitives;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Anthropic;
using Microsoft.Extensions.AI;
using OpenAI;

namespace PromptGen.Tests.Support;

/// <summary>Stands in for a model service: it records each request and gives the queued replies in turn. With none left it never answers.</summary>
internal sealed class LoopbackService : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<(int Status, string Type, string Body)> _replies = new();
    private readonly ConcurrentBag<TcpClient> _connections = [];

    public LoopbackService()
    {
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Url => $"http://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}";

    public BlockingCollection<(string Head, JsonElement Body)> Requests { get; } = [];

    /// <summary>Queues the answer to a request as it comes. Requests are then taken one at a time, and not kept.</summary>
    public Action<JsonElement> OnRequest { get; set; }

    public JsonElement NextRequest =>
        Requests.TryTake(out var request, TimeSpan.FromSeconds(60))
            ? request.Body
            : throw new TimeoutException("No request came.");

    public LoopbackService Reply(string text, bool anthropic = false, bool refusal = false) =>
        Json(
            200,
            anthropic
                ? new
                {
                    id = "m",
                    type = "message",
                    role = "assistant",
                    model = "m",
                    content = new[] { new { type = "text", text } },
                    stop_reason = refusal ? "refusal" : "end_turn",
                    usage = new { input_tokens = 1, output_tokens = 1 },
                }
                : new
                {
                    id = "c",
                    created = 1,
                    model = "m",
                    choices = new[]
                    {
                        new
                        {
                            index = 0,
                            finish_reason = "stop",
                            message = new
                            {
                                role = "assistant",
                                content = refusal ? null : text,
                                refusal = refusal ? text : null,
                            },
                        },
                    },
                }
        );

    public LoopbackService Stream(bool anthropic, params string[] pieces)
    {
        static string Event(string name, object data) =>
            $"{(name is null ? "" : $"event: {name}\n")}data: {JsonSerializer.Serialize(data)}\n\n";
        var body = anthropic
            ? Event(
                "message_start",
                new
                {
                    type = "message_start",
                    message = new
                    {
                        id = "m",
                        type = "message",
                        role = "assistant",
                        model = "m",
                        content = Array.Empty<object>(),
                        usage = new { input_tokens = 1, output_tokens = 0 },
                    },
                }
            )
                + string.Concat(
                    pieces.Select(text =>
                        Event(
                            "content_block_delta",
                            new
                            {
                                type = "content_block_delta",
                                index = 0,
                                delta = new { type = "text_delta", text },
                            }
                        )
                    )
                )
                + Event(
                    "message_delta",
                    new
                    {
                        type = "message_delta",
                        delta = new { stop_reason = "end_turn" },
                        usage = new { output_tokens = 1 },
                    }
                )
                + Event("message_stop", new { type = "message_stop" })
            : string.Concat(
                pieces.Select(content =>
                    Event(
                        null,
                        new
                        {
                            id = "c",
                            created = 1,
                            model = "m",
                            choices = new[] { new { index = 0, delta = new { role = "assistant", content } } },
                        }
                    )
                )
            )
                + Event(
                    null,
                    new
                    {
                        id = "c",
                        created = 1,
                        model = "m",
                        choices = new[]
                        {
                            new
                            {
                                index = 0,
                                delta = new { },
                                finish_reason = "stop",
                            },
                        },
                    }
                )
                + "data: [DONE]\n\n";
        _replies.Enqueue((200, "text/event-stream", body));
        return this;
    }

    /// <summary>An answer with one token each way, that ends for the given reason in the provider's own word.</summary>
    public LoopbackService Ending(string text, string reason, bool anthropic = false) =>
        Json(
            200,
            anthropic
                ? new
                {
                    id = "m",
                    type = "message",
                    role = "assistant",
                    model = "m",
                    content = new[] { new { type = "text", text } },
                    stop_reason = reason,
                    usage = new { input_tokens = 1, output_tokens = 1 },
                }
                : new
                {
                    id = "c",
                    created = 1,
                    model = "m",
                    choices = new[]
                    {
                        new
                        {
                            index = 0,
                            finish_reason = reason,
                            message = new { role = "assistant", content = text },
                        },
                    },
                    usage = new
                    {
                        prompt_tokens = 1,
                        completion_tokens = 1,
                        total_tokens = 2,
                    },
                }
        );

    public LoopbackService ToolCall(string name, string text, bool anthropic = false, string arguments = "{}") =>
        Json(
            200,
            anthropic
                ? new
                {
                    id = "m",
                    type = "message",
                    role = "assistant",
                    model = "m",
                    content = new object[]
                    {
                        new { type = "text", text },
                        new
                        {
                            type = "tool_use",
                            id = "t1",
                            name,
                            input = JsonElement.Parse(arguments),
                        },
                    },
                    stop_reason = "tool_use",
                    usage = new { input_tokens = 1, output_tokens = 1 },
                }
                : new
                {
                    id = "c",
                    created = 1,
                    model = "m",
                    choices = new[]
                    {
                        new
                        {
                            index = 0,
                            finish_reason = "tool_calls",
                            message = new
                            {
                                role = "assistant",
                                content = text,
                                tool_calls = new[]
                                {
                                    new
                                    {
                                        id = "t1",
                                        type = "function",
                                        function = new { name, arguments },
                                    },
                                },
                            },
                        },
                    },
                }
        );

    /// <summary>The provider's real client, pointed here.</summary>
    public IChatClient Client(bool anthropic) =>
        anthropic
            ? new AnthropicClient
            {
                ApiKey = "test",
                BaseUrl = Url,
                MaxRetries = 0,
            }.AsIChatClient("default")
            : OpenAI().GetChatClient("default").AsIChatClient();

    public OpenAIClient OpenAI() =>
        new(
            new ApiKeyCredential("test"),
            new OpenAIClientOptions { Endpoint = new Uri(Url), RetryPolicy = new ClientRetryPolicy(0) }
        );

    /// <summary>Queues server-sent events, each given as its JSON. Anthropic's are named by their type.</summary>
    public LoopbackService Events(params string[] events)
    {
        static string Line(string data) =>
            $"{(JsonElement.Parse(data).At("type") is { } name ? $"event: {name}\n" : "")}data: {data}\n\n";
        _replies.Enqueue((200, "text/event-stream", string.Concat(events.Select(Line))));
        return this;
    }

    public LoopbackService Raw(string type, string body)
    {
        _replies.Enqueue((200, type, body));
        return this;
    }

    public LoopbackService Json(int status, object body)
    {
        _replies.Enqueue((status, "application/json", JsonSerializer.Serialize(body)));
        return this;
    }

    /// <summary>Queues a status 429, with a header such as <c>Retry-After: 1</c>.</summary>
    public LoopbackService RateLimit(string header)
    {
        _replies.Enqueue((429, $"application/json\r\n{header}", """{"error":{"message":"Slow down"}}"""));
        return this;
    }

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var connection in _connections)
            connection.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var connection = await _listener.AcceptTcpClientAsync();
            _connections.Add(connection);
            _ = Task.Run(() => Answer(connection));
        }
    }

    private (int Status, string Type, string Body)? ReplyTo(string head, JsonElement body)
    {
        lock (_replies)
        {
            if (OnRequest is null)
                Requests.Add((head, body));
            OnRequest?.Invoke(body);
            return _replies.TryDequeue(out var reply) ? reply : null;
        }
    }

    private void Answer(TcpClient connection)
    {
        var stream = connection.GetStream();
        var head = "";
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal) && stream.ReadByte() is >= 0 and var next)
            head += (char)next;

        var body = new byte[
            int.Parse(
                head.Split("\r\n")
                    .First(line => line.StartsWith("content-length:", StringComparison.OrdinalIgnoreCase))
                    .Split(':')[1],
                null
            )
        ];
        stream.ReadExactly(body);
        if (ReplyTo(head, JsonElement.Parse(body)) is not { } reply)
            return;

        stream.Write(
            Encoding.UTF8.GetBytes(
                $"HTTP/1.1 {reply.Status} Status\r\nContent-Type: {reply.Type}\r\nContent-Length: {Encoding.UTF8.GetByteCount(reply.Body)}\r\nConnection: close\r\n\r\n{reply.Body}"
            )
        );
        connection.Close();
    }
}
