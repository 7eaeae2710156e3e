#nullable enable
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PromptGen.Tests.Lsp;

/// <summary>A file that is open in the editor. A <c>‸</c> in its text is the cursor.</summary>
internal sealed class EditorBuffer
{
    private readonly LspClient _client;
    private int _version = 1;
    private int _cursor;

    public EditorBuffer(LspClient client, string path, string text)
    {
        _client = client;
        Uri = UriOf(path);
        Take(text);
        client.Tell(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri = Uri,
                    languageId = "markdown",
                    version = _version,
                    text = Text,
                },
            }
        );
    }

    public string Uri { get; }

    public string Text { get; private set; } = "";

    public object AtCursor
    {
        get
        {
            var lines = Text[.._cursor].Split('\n');
            var position = new { line = lines.Length - 1, character = lines[^1].Length };
            return new
            {
                textDocument = new { uri = Uri },
                position,
                range = new { start = position, end = position },
                context = new { includeDeclaration = true },
            };
        }
    }

    public static string UriOf(string path) =>
        "file:///" + string.Join('/', path.TrimStart('/').Split('/', '\\').Select(System.Uri.EscapeDataString));

    public void Type(string text)
    {
        Take(text);
        _client.Tell(
            "textDocument/didChange",
            new
            {
                textDocument = new { uri = Uri, version = ++_version },
                contentChanges = new[] { new { text = Text } },
            }
        );
    }

    public void Close() => _client.Tell("textDocument/didClose", new { textDocument = new { uri = Uri } });

    public JsonNode? Ask(string feature) => _client.Ask("textDocument/" + feature, AtCursor);

    /// <summary>The whole reply, which has a result or an error.</summary>
    public JsonNode Rename(string newName)
    {
        var request = JsonSerializer.SerializeToNode(AtCursor)!;
        request["newName"] = newName;
        return _client.Reply(_client.Begin("textDocument/rename", request));
    }

    /// <summary>A text with the edits that a rename's reply has for its address.</summary>
    public static string Renamed(JsonNode reply, string uri, string text)
    {
        Assert.True(reply["result"]?["changes"]?[uri] is not null, reply.ToJsonString());
        return reply["result"]!["changes"]![uri]!
            .AsArray()
            .Reverse()
            .Aggregate(text, (before, edit) => With(before, edit!));
    }

    public List<JsonNode> List(string feature) => [.. Ask(feature)!.AsArray().OfType<JsonNode>()];

    public List<JsonNode> Diagnostics() => [.. _client.Diagnostics(Uri, _version, _ => true).OfType<JsonNode>()];

    public string TextIn(JsonNode? range) => TextIn(Text, range);

    public static string TextIn(string text, JsonNode? range) =>
        text[Offset(text, range!["start"]!)..Offset(text, range["end"]!)];

    public string With(JsonNode edit) => With(Text, edit);

    private static string With(string text, JsonNode edit) =>
        text[..Offset(text, edit["range"]!["start"]!)]
        + (string?)edit["newText"]
        + text[Offset(text, edit["range"]!["end"]!)..];

    private static int Offset(string text, JsonNode position) =>
        text.Split('\n').Take((int)position["line"]!).Sum(line => line.Length + 1) + (int)position["character"]!;

    private void Take(string text) =>
        (Text, _cursor) = (text.Replace("‸", ""), Math.Max(0, text.IndexOf('‸', StringComparison.Ordinal)));
}
