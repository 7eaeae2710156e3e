#nullable enable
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

    public List<JsonNode> List(string feature) => [.. Ask(feature)!.AsArray().OfType<JsonNode>()];

    public List<JsonNode> Diagnostics() => [.. _client.Diagnostics(Uri, _version, _ => true).OfType<JsonNode>()];

    public string TextIn(JsonNode? range) => Text[Offset(range!["start"]!)..Offset(range["end"]!)];

    public string With(JsonNode edit) =>
        Text[..Offset(edit["range"]!["start"]!)] + (string?)edit["newText"] + Text[Offset(edit["range"]!["end"]!)..];

    private int Offset(JsonNode position) =>
        Text.Split('\n').Take((int)position["line"]!).Sum(line => line.Length + 1) + (int)position["character"]!;

    private void Take(string text) =>
        (Text, _cursor) = (text.Replace("‸", ""), Math.Max(0, text.IndexOf('‸', StringComparison.Ordinal)));
}
