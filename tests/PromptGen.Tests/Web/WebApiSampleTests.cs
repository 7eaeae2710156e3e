using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.RegularExpressions;

namespace PromptGen.Tests.Web;

public sealed class WebApiSampleTests(WebApiSampleTests.Server server) : IClassFixture<WebApiSampleTests.Server>
{
    private const string Ticket = """{"ticket": "I was charged twice."}""";
    private const string Summary =
        "[scripted] You said: In one sentence, tell Lin that order 2, for a rope, is delayed.";

    private Visitor Visitor => server.Visitor;

    [Fact]
    public async Task The_named_prompts_are_routes()
    {
        var triage = await Visitor.PostAsync("/triage", Ticket);
        var reply = await Visitor.PostAsync("/ai/support/casual/reply", Ticket, Visitor.Events);
        var document = await Visitor.GetAsync("/openapi/v1.json");

        Assert.Equal("billing", triage.Json.GetProperty("team").GetString());
        Assert.EndsWith("casual reply to this ticket: I was charged twice.", reply.StreamedText);
        Assert.Contains("/ai/support/{tone}/reply", document.Body);
        Assert.Equal(404, (await Visitor.PostAsync("/ai/orders/digest", "{}")).Status);
    }

    [Fact]
    public async Task Inputs_come_from_the_database_and_the_reply_is_stored()
    {
        Assert.Equal(Summary, (await Visitor.GetAsync("/orders/2/summary")).Json.GetProperty("text").GetString());
        Assert.Equal(404, (await Visitor.GetAsync("/orders/9/summary")).Status);
        Assert.Equal(201, (await Visitor.PostAsync("/orders/2/notes", null)).Status);

        var note = Assert.Single((await Visitor.GetAsync("/notes/order-2")).Json.EnumerateArray());
        Assert.Equal(Summary, note.GetProperty("text").GetString());
    }

    [Fact]
    public async Task Each_chat_keeps_its_own_history()
    {
        using var patience = new CancellationTokenSource(Visitor.Patience);
        using ClientWebSocket one = new(),
            other = new();
        var address = new Uri($"ws://{Visitor.Http.BaseAddress.Authority}/chat");
        await one.ConnectAsync(address, Visitor.Http, patience.Token);
        await other.ConnectAsync(address, Visitor.Http, patience.Token);
        async Task<string> SayAsync(ClientWebSocket socket, string text)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, true, patience.Token);
            using var message = WebSocketStream.CreateReadableMessageStream(socket);
            return await new StreamReader(message).ReadToEndAsync(patience.Token);
        }

        Assert.Equal("[scripted] You said: a", await SayAsync(one, "a"));
        Assert.Equal("[scripted] You said: x", await SayAsync(other, "x"));
        Assert.Equal("[scripted] You said: a | b", await SayAsync(one, "b"));
        await one.CloseAsync(WebSocketCloseStatus.NormalClosure, null, patience.Token);
    }

    [Fact]
    public async Task The_digest_is_stored_on_schedule_again_and_again()
    {
        using var patience = new CancellationTokenSource(Visitor.Patience);
        var notes = await Visitor.GetAsync("/notes/digest");
        while (notes.Json.GetArrayLength() < 2)
        {
            await Task.Delay(100, patience.Token);
            notes = await Visitor.GetAsync("/notes/digest");
        }

        Assert.Contains("- 1: an anvil, shipped", notes.Json[1].GetProperty("text").GetString());
    }

    public sealed class Server : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder _folder = new();
        private Process _process;

        internal Visitor Visitor { get; private set; }

        public async Task InitializeAsync()
        {
            _process = Shell.Start(
                "dotnet",
                _folder.Root,
                [
                    Repository.At($"samples/WebApi/bin/{Repository.Configuration}/net10.0/WebApi.dll"),
                    "--urls=http://127.0.0.1:0",
                    "--Database=" + _folder.At("shop.db"),
                    "--DigestSchedule=* * * * * *",
                    "--Logging:LogLevel:Microsoft.AspNetCore=Warning",
                ]
            );
            while (await _process.StandardOutput.ReadLineAsync().WaitAsync(Visitor.Patience) is { } line)
            {
                if (Regex.Match(line, @"listening on: (\S+)") is { Success: true } match)
                {
                    Visitor = new Visitor(match.Groups[1].Value);
                    return;
                }
            }

            Assert.Fail(await _process.StandardError.ReadToEndAsync());
        }

        public Task DisposeAsync()
        {
            _process.Kill();
            return _process.WaitForExitAsync();
        }

        public void Dispose()
        {
            Visitor?.Dispose();
            _process.Dispose();
            _folder.Dispose();
        }
    }
}
