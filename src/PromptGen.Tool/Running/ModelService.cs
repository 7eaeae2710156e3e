using System.ClientModel;
using System.ClientModel.Primitives;
using Anthropic;
using Microsoft.Extensions.AI;
using OpenAI;
using PromptGen.Requests;
using PromptGen.Settings;

namespace PromptGen.Tool.Running;

/// <summary>Where a request goes, chosen by the model's provider prefix. The key stays inside this class.</summary>
internal sealed class ModelService
{
    private const int AnthropicMaxTokens = 4096;

    /// <summary>A shorter key is a placeholder, and taking it out of a message would garble the words.</summary>
    private const int ShortestKey = 8;

    private static readonly Dictionary<string, (string Url, string[] Keys)> Providers = new()
    {
        ["openai"] = ("https://api.openai.com/v1", ["OPENAI_API_KEY"]),
        ["anthropic"] = ("https://api.anthropic.com", ["ANTHROPIC_API_KEY"]),
        ["openrouter"] = ("https://openrouter.ai/api/v1", ["OPENROUTER_API_KEY"]),
        ["gemini"] = ("https://generativelanguage.googleapis.com/v1beta/openai/", ["GEMINI_API_KEY", "GOOGLE_API_KEY"]),
        ["ollama"] = ("http://localhost:11434/v1", []),
    };

    /// <summary>All clients share its connections.</summary>
    private static readonly HttpClientHandler Transport = new() { AllowAutoRedirect = false };

    private readonly string? _key;

    public ModelService(string model, string? baseUrl)
    {
        (var prefix, Model) = ModelName.Split(model);
        Provider = prefix switch
        {
            null => "openai",
            "google" or "googleai" => "gemini",
            "ollama_chat" => "ollama",
            _ => prefix,
        };
        var variable = Provider.ToUpperInvariant().Replace('-', '_');
        var (url, keys) = Providers.GetValueOrDefault(Provider, (null!, [variable + "_API_KEY"]));
        baseUrl ??= Setting(variable + "_BASE_URL");
        _key = keys.Select(Setting).FirstOrDefault(key => key is not null);
        if (baseUrl is null && url is null)
            throw new ToolException(
                ExitCode.Usage,
                $"There is no known address for the provider '{Provider}'. Give its OpenAI-compatible one with --base-url or {variable}_BASE_URL."
            );
        if (baseUrl is null && _key is null && keys.Length > 0)
            throw new ToolException(
                ExitCode.Usage,
                $"Set {keys[0]} to call {Provider}, or give another service with --base-url."
            );

        Address =
            Uri.TryCreate(baseUrl ?? url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? address
                : throw new ToolException(ExitCode.Usage, "The base URL must start with http:// or https://.");
    }

    public string Provider { get; }

    public string Model { get; }

    public Uri Address { get; }

    public bool IsAnthropic => Provider == "anthropic";

    /// <summary>A client for requests with these options.</summary>
    /// <param name="options">The requests' options.</param>
    /// <param name="throwsAtRateLimit">Whether a rate limit is a <see cref="RateLimitException"/>, and not the client's to retry.</param>
    public IChatClient Connect(ChatOptions options, bool throwsAtRateLimit = false)
    {
        // The clients keep their own time limits.
        HttpMessageHandler transport = throwsAtRateLimit ? new RateLimitHandler(Transport) : Transport;
        var patch = new RequestPatch(options, usesMaxTokens: !ClientMessages.IsOpenAIHost(Provider), transport);
        var http = new HttpClient(patch, disposeHandler: false) { Timeout = Timeout.InfiniteTimeSpan };
        return IsAnthropic ? ConnectAnthropic(http) : ConnectOpenAI(http);
    }

    /// <summary>Explains a failure of the request.</summary>
    public ToolException Explain(Exception fault)
    {
        var cause = (fault is AggregateException ? fault.GetBaseException() : fault)
            .Message.ReplaceLineEndings(" ")
            .Trim();
        return Failure($"The request to {Address.Host} failed: {cause}");
    }

    /// <summary>A failure in the service's words. Services quote a wrong key in their errors, so it is taken out.</summary>
    public ToolException Failure(string message) => new(ExitCode.Service, WithoutKey(message));

    public string WithoutKey(string text) => _key is { Length: >= ShortestKey } ? text.Replace(_key, "[key]") : text;

    private IChatClient ConnectAnthropic(HttpClient http)
    {
        var client = new AnthropicClient
        {
            ApiKey = _key ?? "none",
            BaseUrl = Address.AbsoluteUri.TrimEnd('/'),
            HttpClient = http,
        };
        return client.AsIChatClient(Model, AnthropicMaxTokens);
    }

    private CompatibleClient ConnectOpenAI(HttpClient http)
    {
        var client = new OpenAIClient(
            new ApiKeyCredential(_key ?? "none"),
            new OpenAIClientOptions { Endpoint = Address, Transport = new HttpClientPipelineTransport(http) }
        );
        return new CompatibleClient(client.GetChatClient(Model).AsIChatClient(), Provider);
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
