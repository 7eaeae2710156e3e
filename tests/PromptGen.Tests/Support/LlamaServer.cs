using System.ClientModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.AI;
using OpenAI;

namespace PromptGen.Tests.Support;

/// <summary>llama.cpp's server on loopback, with a model of random weights. It proves a protocol, and never a prompt's quality.</summary>
public sealed class LlamaServer : IDisposable
{
    /// <summary>The one named by PROMPTGEN_LLAMA_SERVER, or the one that <c>.ci/run</c> installs.</summary>
    public static readonly string Program = Environment.GetEnvironmentVariable("PROMPTGEN_LLAMA_SERVER")
        ?? Repository.At("artifacts/llama/bin/llama-server");

    public static readonly string ModelMaker = Path.Combine(Repository.Shared, "tools", "random-model.py");

    private readonly TempFolder _folder = new();
    private Process _process;

    /// <summary>Its address. It is started when a test first asks.</summary>
    public string Url => field ??= Start();

    public IChatClient Client() =>
        new OpenAIClient(new ApiKeyCredential("none"), new OpenAIClientOptions { Endpoint = new Uri(Url + "/v1") })
            .GetChatClient("random")
            .AsIChatClient();

    public IChatClient WithMiddleware() => Client().AsBuilder().UsePromptGenOpenAI().Build();

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _folder.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static bool IsReady(HttpClient http, string url)
    {
        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url + "/health");
            using var response = http.Send(request);
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private string Start()
    {
        Shell.Run("python3", _folder.Root, [ModelMaker, "random.gguf"]).Ok();
        var port = FreePort().ToString(System.Globalization.CultureInfo.InvariantCulture);
        _process = Process.Start(
            Program,
            [
                "-m",
                _folder.At("random.gguf"),
                "--host",
                "127.0.0.1",
                "--port",
                port,
                "-c",
                "16384",
                "-t",
                "1",
                "-np",
                "1",
                "--cache-ram",
                "0",
                "--offline",
                "--no-webui",
                "--log-disable",
            ]
        );

        using var http = new HttpClient();
        var url = "http://127.0.0.1:" + port;
        Assert.True(SpinWait.SpinUntil(() => _process.HasExited || IsReady(http, url), TimeSpan.FromMinutes(2)));
        Assert.False(_process.HasExited, "llama.cpp's server did not start.");
        return url;
    }
}

/// <summary>A test that needs a <see cref="LlamaServer"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class LlamaFactAttribute : FactAttribute
{
    public LlamaFactAttribute() =>
        Skip =
            File.Exists(LlamaServer.Program) && File.Exists(LlamaServer.ModelMaker)
                ? null
                : "There is no llama.cpp server, or no ../shared folder to make its model; set PROMPTGEN_LLAMA_SERVER.";
}
