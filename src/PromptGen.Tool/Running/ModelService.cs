using System.ClientModel;
using System.ClientModel.Primitives;
using Anthropic;
using Anthropic.Exceptions;
using Microsoft.Extensions.AI;
using OpenAI;
using PromptGen.Clients;
using PromptGen.Shared;

namespace PromptGen.Tool.Running;

/// <summary>Where a request goes, chosen by the model's provider prefix. The key stays inside this class.</summary>
internal sealed class ModelService
{
    /// <summary>A shorter key is a placeholder, and taking it out of a message would garble the words.</summary>
    private const int ShortestKey = 8;

    private const string WhereKeysAre = "Keys are read from environment variables only, and not from a .env file.";

    private static readonly Dictionary<string, (string Url, string[] Keys)> Providers = new()
    {
        ["openai"] = ("https://api.openai.com/v1", ["OPENAI_API_KEY"]),
        ["anthropic"] = ("https://api.anthropic.com", ["ANTHROPIC_API_KEY"]),
        ["openrouter"] = ("https://openrouter.ai/api/v1", ["OPENROUTER_API_KEY"]),
        ["gemini"] = ("https://generativelanguage.googleapis.com/v1beta/openai/", ["GEMINI_API_KEY", "GOOGLE_API_KEY"]),
        ["ollama"] = ("http://localhost:11434/v1", []),
    };

    /// <summary>As long as Anthropic's client waits. OpenAI's would give up on a slow model after 100 seconds, and ask again.</summary>
    private static readonly TimeSpan LongestCall = TimeSpan.FromMinutes(10);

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
                $"Set {keys[0]} to call {Provider}, or give another service with --base-url. {WhereKeysAre}"
            );

        Address =
            Uri.TryCreate(baseUrl ?? url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? address
                : throw new ToolException(ExitCode.Usage, "The base URL must start with http:// or https://.");
    }

    public string Provider { get; }

    public string Model { get; }

    public Uri Address { get; }

    private ChatApi Api => Provider == "anthropic" ? ChatApi.Anthropic : ChatApi.OpenAIChat;

    /// <summary>The provider's client with PromptGen's middleware, as an application would have it.</summary>
    /// <param name="throwsAtRateLimit">Whether a rate limit is a <see cref="RateLimitException"/>, and not the client's to retry.</param>
    public IChatClient Connect(bool throwsAtRateLimit = false) =>
        WithMiddleware(OwnClient(throwsAtRateLimit ? new RateLimitHandler(Transport) : Transport));

    /// <summary>Makes the request as far as the provider's client, and sends nothing.</summary>
    /// <returns>A note on the settings that the service has no field for, if there are any.</returns>
    /// <exception cref="ToolException">The model would not get all of the prompt.</exception>
    public async Task<string?> RehearseAsync(Prompt prompt, ChatOptions options)
    {
        try
        {
            using var client = WithMiddleware(new SilentClient(OwnClient(Transport)));
            await client.RunAsync(prompt, options);
        }
        catch (PromptException fault)
        {
            throw new ToolException(ExitCode.Prompts, $"Nothing was sent: {fault.Message}");
        }

        var unsent = ServiceSettings.NotTaken(Api, Provider, options);
        return unsent.Count == 0 ? null : $"The client for {Provider} does not send {string.Join(", ", unsent)}.";
    }

    /// <summary>Explains a failure of the request.</summary>
    public ToolException Explain(Exception fault)
    {
        var inner = fault is AggregateException tries ? tries.InnerExceptions[^1].GetBaseException() : fault;
        var cause = inner.Message.Replace(" (: )", ":").ReplaceLineEndings(" ").Trim().TrimEnd(':');
        var lacksKey = _key is null && inner is ClientResultException { Status: 401 } or AnthropicUnauthorizedException;
        return Failure(
            $"The request to {Address.Host} failed: {cause}{(lacksKey ? $" No key was sent. {WhereKeysAre}" : "")}"
        );
    }

    /// <summary>A failure in the service's words. Services quote a wrong key in their errors, so it is taken out.</summary>
    public ToolException Failure(string message) => new(ExitCode.Service, WithoutKey(message));

    public string WithoutKey(string text) => _key is { Length: >= ShortestKey } ? text.Replace(_key, "[key]") : text;

    private IChatClient OwnClient(HttpMessageHandler transport)
    {
        // The clients keep their own time limits.
        var http = new HttpClient(transport, disposeHandler: false) { Timeout = Timeout.InfiniteTimeSpan };
        var key = _key ?? "none";
        if (Api == ChatApi.Anthropic)
            return new AnthropicClient
            {
                ApiKey = key,
                BaseUrl = Address.AbsoluteUri.TrimEnd('/'),
                HttpClient = http,
            }.AsIChatClient(Model);

        var options = new OpenAIClientOptions
        {
            Endpoint = Address,
            Transport = new HttpClientPipelineTransport(http),
            NetworkTimeout = LongestCall,
        };
        return new OpenAIClient(new ApiKeyCredential(key), options).GetChatClient(Model).AsIChatClient();
    }

    private IChatClient WithMiddleware(IChatClient client)
    {
        // A file may name the service by another of its prefixes.
        var kin = Enum.GetValues<ChatApi>().Select(ModelName.ProvidersOf).FirstOrDefault(all => all.Contains(Provider));
        string[] prefixes = [Provider, .. kin ?? []];
        var builder = client.AsBuilder();
        return (
            Api == ChatApi.Anthropic ? builder.UsePromptGenAnthropic(prefixes) : builder.UsePromptGenOpenAI(prefixes)
        ).Build();
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    private sealed class SilentClient(IChatClient inner) : DelegatingChatClient(inner)
    {
        public override Task<ChatResponse> GetResponseAsync(
            IEnumerable<ChatMessage> messages,
            ChatOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Task.FromResult(new ChatResponse());
    }
}
