using System.Diagnostics;
using System.Text.Json;

namespace PromptGen.Tests.Mcp;

/// <summary>One <c>promptgen mcp</c>, spoken to line by line, so that anything else on its output fails a test.</summary>
public sealed class McpSession : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Process _server;
    private int _requests;

    public McpSession()
    {
        _folder["prompts/typed.md"] = """
            ---
            description: Has every kind of input
            text: Any words
            count?(int): How many
            loud?(bool): Whether to shout
            size?(small|smart|large): How big
            tags?(string[]): Labels
            input:
              default: { count: 7 }
            ---
            [{{ text }}] {{ count + 1 }}{{ if loud }}!{{ end }}{{ for tag in tags }} #{{ tag }}{{ end }}
            """;
        _folder["prompts/chat.md"] = """
            ---
            model: openai/big
            config: { temperature: 0.5 }
            environments:
              dev: { model: ollama/small }
            tools: [get_time]
            file?(media): Something to look at
            history?(messages): Earlier turns
            output:
              schema: { answer: string }
            ---
            system:
            Rules.
            developer:
            More rules.
            assistant:
            Hello.
            {{ history }}
            user:
            Look.{{ file }}
            """;
        _folder["prompts/calls.md"] = """
            ---
            input: { tool_calls: true }
            ---
            user:
            Rain?
            call[name=weather, id=w1]:
            {"days": 2}
            result[id=w1]:
            Yes.
            """;
        _folder["prompts/ask/[level]/basic/user.md"] = "Simply: {{ topic }}";
        _folder["prompts/ask/[level]/expert/user.md"] =
            "---\ntopic: What\ndepth(int): How deep\n---\n{{ topic }} to {{ depth * 2 }}";
        _folder["prompts/hello/[language]/default/user.md"] = "Hello";
        _folder["prompts/hello/[language]/fr/user.md"] = "Salut";
        _folder["prompts/broken.md"] = "---\nname: Who\n---\n{{ nmae }}";
        _folder["prompts/whole.prompt"] = "{{json this}}";
        _server = Shell.Start("dotnet", _folder.Root, [Shell.ToolPath, "mcp", "--environment", "dev"]);
        _server.BeginErrorReadLine();
        Ask(
            "initialize",
            new
            {
                protocolVersion = "2025-11-25",
                capabilities = new { },
                clientInfo = new { name = "test", version = "1" },
            }
        );
        _server.StandardInput.WriteLine("""{"jsonrpc":"2.0","method":"notifications/initialized"}""");
    }

    /// <summary>The whole answer, with its <c>result</c> or <c>error</c>.</summary>
    public JsonElement Ask(string method, object parameters)
    {
        _server.StandardInput.WriteLine(
            JsonSerializer.Serialize(
                new
                {
                    jsonrpc = "2.0",
                    id = ++_requests,
                    method,
                    @params = parameters,
                }
            )
        );
        var line = _server.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return JsonElement.Parse(line.GetAwaiter().GetResult());
    }

    public JsonElement Get(string name, string arguments = "{}") =>
        Ask("prompts/get", new { name, arguments = JsonElement.Parse(arguments) });

    public JsonElement Call(string name, string arguments) =>
        Ask("tools/call", new { name, arguments = JsonElement.Parse(arguments) }).GetProperty("result");

    public void Dispose()
    {
        _server.StandardInput.Close();
        if (!_server.WaitForExit(TimeSpan.FromSeconds(30)))
            _server.Kill();
        _server.Dispose();
        _folder.Dispose();
    }
}
