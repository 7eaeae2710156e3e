#nullable enable
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PromptGen.Tests.Lsp;

/// <summary>Talks to a real <c>promptgen lsp</c> over its pipes. It shares no code with the server.</summary>
public sealed class LspClient : IDisposable
{
    private const int Warning = 2;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(180);

    private readonly Process _server;
    private readonly Dictionary<string, JsonNode> _published = [];
    private int _lastId;

    public LspClient()
        : this(["--stdio"]) { }

    internal LspClient(string[] arguments)
    {
        _server = Shell.Start("dotnet", Path.GetTempPath(), [Shell.ToolPath, "lsp", .. arguments]);
        Capabilities = Ask("initialize", new { processId = (int?)null, capabilities = new { } })!["capabilities"]!;
        Tell("initialized", new { });
    }

    public JsonNode Capabilities { get; }

    public List<string> Warnings { get; } = [];

    public void Tell(string method, object? parameters = null) => Send(Message(method, parameters));

    public int Begin(string method, object? parameters)
    {
        var message = Message(method, parameters);
        message["id"] = ++_lastId;
        Send(message);
        return _lastId;
    }

    public JsonNode Reply(int id)
    {
        var message = Receive();
        while ((int?)message["id"] != id)
            message = Receive();
        return message;
    }

    public JsonNode? Ask(string method, object? parameters = null)
    {
        var reply = Reply(Begin(method, parameters));
        Assert.True(reply.AsObject().ContainsKey("result"), reply.ToJsonString());
        return reply["result"];
    }

    /// <summary>Waits until a file's diagnostics are those of a version, or of the closed file, and pass a test.</summary>
    public JsonArray Diagnostics(string uri, int? version, Func<JsonArray, bool> isAwaited)
    {
        while (true)
        {
            var last = _published.GetValueOrDefault(uri);
            if (last?["diagnostics"] is JsonArray found && (int?)last["version"] == version && isAwaited(found))
                return found;
            Receive();
        }
    }

    public bool HasHeardOf(string uri) => _published.ContainsKey(uri);

    public void SendText(string json)
    {
        _server.StandardInput.Write($"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}");
        _server.StandardInput.Flush();
    }

    public int ExitCode()
    {
        Assert.True(_server.WaitForExit(Patience));
        return _server.ExitCode;
    }

    public void HangUp() => _server.StandardInput.Close();

    public void Dispose()
    {
        _server.Kill();
        _server.Dispose();
    }

    private static JsonObject Message(string method, object? parameters)
    {
        var message = new JsonObject { ["jsonrpc"] = "2.0", ["method"] = method };
        if (parameters is not null)
            message["params"] = JsonSerializer.SerializeToNode(parameters);
        return message;
    }

    private void Send(JsonObject message) => SendText(message.ToJsonString());

    private JsonNode Receive()
    {
        var message = Task.Run(Read).WaitAsync(Patience).GetAwaiter().GetResult();
        if ((string?)message["method"] == "window/showMessage")
        {
            Assert.True((int)message["params"]!["type"]! == Warning, message.ToJsonString());
            Warnings.Add((string)message["params"]!["message"]!);
        }

        if ((string?)message["params"]?["uri"] is { } uri)
            _published[uri] = message["params"]!;
        return message;
    }

    private JsonNode Read()
    {
        var stream = _server.StandardOutput.BaseStream;
        var header = "";
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            header += stream.ReadByte() is >= 0 and var next
                ? (char)next
                : throw new IOException(_server.StandardError.ReadToEnd());

        var body = new byte[int.Parse(header.Split('\r')[0]["Content-Length:".Length..], CultureInfo.InvariantCulture)];
        stream.ReadExactly(body);
        return JsonNode.Parse(body)!;
    }
}
