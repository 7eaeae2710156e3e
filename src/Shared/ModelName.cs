#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Parts a model's name from the prefix that names its provider.</summary>
internal static class ModelName
{
    /// <summary>First segments that name a service. In <c>meta-llama/Llama-3</c> the first segment is part of the model's name.</summary>
    private static readonly HashSet<string> Providers = new(StringComparer.OrdinalIgnoreCase)
    {
        "anthropic",
        "aws",
        "azure",
        "azure-openai",
        "azure_ai",
        "azureopenai",
        "bedrock",
        "cerebras",
        "cohere",
        "deepseek",
        "fireworks",
        "fireworks_ai",
        "foundry",
        "gemini",
        "github",
        "google",
        "googleai",
        "groq",
        "huggingface",
        "lmstudio",
        "local",
        "mistral",
        "ollama",
        "ollama_chat",
        "openai",
        "openrouter",
        "perplexity",
        "together",
        "together_ai",
        "vertex_ai",
        "vertexai",
        "vllm",
        "xai",
    };

    /// <summary>Parts of the names, in client metadata and model prefixes, of the services that host OpenAI's own API.</summary>
    private static readonly string[] OpenAIHosts = ["openai", "azure", "az.ai", "foundry", "github"];

    public static bool IsOpenAIHost(string provider) => OpenAIHosts.Any(provider.ToLowerInvariant().Contains);

    /// <summary>The prefixes that name the services of an API's own makers.</summary>
    public static string[] ProvidersOf(ChatApi api) =>
        api switch
        {
            ChatApi.Anthropic => ["anthropic"],
            ChatApi.Gemini => ["gemini", "google", "googleai", "vertex_ai", "vertexai"],
            ChatApi.Ollama => ["ollama", "ollama_chat"],
            _ => [.. Providers.Where(IsOpenAIHost)],
        };

    public static (string? Provider, string Model) Split(string model)
    {
        var slash = model.IndexOf('/');
        return slash > 0 && Providers.Contains(model.Substring(0, slash))
            ? (model.Substring(0, slash).ToLowerInvariant(), model.Substring(slash + 1))
            : (null, model);
    }
}
