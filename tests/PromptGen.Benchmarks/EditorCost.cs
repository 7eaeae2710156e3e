using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using StreamJsonRpc;

namespace PromptGen.Benchmarks;

/// <summary>Times a real <c>promptgen lsp</c> as an editor sees it: from sending a change or a request to having the answer.</summary>
internal sealed class EditorCost : IDisposable
{
    private const int Runs = 41;

    private readonly Process _server;
    private readonly JsonRpc _rpc;
    private readonly Channel<JsonElement> _published = Channel.CreateUnbounded<JsonElement>();
    private int _version;

    public EditorCost(string tool, string project)
    {
        _server = Process.Start(
            new ProcessStartInfo("dotnet", [tool, "lsp"])
            {
                WorkingDirectory = project,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        );
        _rpc = new JsonRpc(
            new HeaderDelimitedMessageHandler(
                _server.StandardInput.BaseStream,
                _server.StandardOutput.BaseStream,
                new SystemTextJsonFormatter()
            )
        );
        _rpc.AddLocalRpcTarget(this);
        _rpc.StartListening();
    }

    [JsonRpcMethod("textDocument/publishDiagnostics", UseSingleObjectParameterDeserialization = true)]
    public void Publish(JsonElement report) => _published.Writer.TryWrite(report.Clone());

    /// <summary>The median seconds of a keystroke at the end of a file, and of a completion after it.</summary>
    public async Task<(double Keystroke, double Completion)> MeasureAsync(string path)
    {
        var (uri, saved) = (new Uri(path).AbsoluteUri, await File.ReadAllTextAsync(path));
        await _rpc.NotifyWithParameterObjectAsync(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri,
                    version = ++_version,
                    text = saved,
                },
            }
        );
        await DiagnosticsAsync(uri);

        var (keystrokes, completions) = (new List<double>(), new List<double>());
        for (var run = 1; run <= Runs; run++)
        {
            var text = saved + new string('a', run);
            var clock = Stopwatch.StartNew();
            await TypeAsync(uri, text);
            await DiagnosticsAsync(uri);
            keystrokes.Add(clock.Elapsed.TotalSeconds);

            // An editor asks as soon as it has sent the brace, so the time includes taking that in.
            clock.Restart();
            await TypeAsync(uri, text + "\n{");
            var position = new { line = text.Count(letter => letter == '\n') + 1, character = 1 };
            var items = await _rpc.InvokeWithParameterObjectAsync<JsonElement>(
                "textDocument/completion",
                new { textDocument = new { uri }, position }
            );
            completions.Add(
                items.GetArrayLength() > 0
                    ? clock.Elapsed.TotalSeconds
                    : throw new InvalidOperationException("Nothing was completed.")
            );
            await DiagnosticsAsync(uri);
        }

        return (keystrokes.Order().ElementAt(Runs / 2), completions.Order().ElementAt(Runs / 2));
    }

    public void Dispose()
    {
        _rpc.Dispose();
        _server.Kill();
        _server.Dispose();
    }

    private Task TypeAsync(string uri, string text) =>
        _rpc.NotifyWithParameterObjectAsync(
            "textDocument/didChange",
            new { textDocument = new { uri, version = ++_version }, contentChanges = new[] { new { text } } }
        );

    private async Task DiagnosticsAsync(string uri)
    {
        await foreach (var report in _published.Reader.ReadAllAsync())
        {
            var isCurrent = report.TryGetProperty("version", out var version) && version.GetInt32() == _version;
            if (isCurrent && report.GetProperty("uri").GetString() == uri)
                return;
        }
    }
}
