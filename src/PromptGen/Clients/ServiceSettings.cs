using Microsoft.Extensions.AI;
using PromptGen.Shared;

namespace PromptGen.Clients;

internal static class ServiceSettings
{
    /// <summary>Services with OpenAI's Chat Completions that document <c>top_k</c>, which OpenAI itself does not have.</summary>
    private static readonly string[] TopKProviders =
    [
        "fireworks",
        "fireworks_ai",
        "lmstudio",
        "openrouter",
        "together",
        "together_ai",
        "vllm",
    ];

    public static bool TakesTopK(ChatApi api, string provider) =>
        ChatApis.ReachOf(api, "topK") != Reach.Never || (api == ChatApi.OpenAIChat && TopKProviders.Contains(provider));

    /// <summary>The settings in force that a service has no field for.</summary>
    public static List<string> NotTaken(ChatApi api, string provider, ChatOptions options)
    {
        (string Name, object? Value)[] settings =
        [
            ("topK", TakesTopK(api, provider) ? null : options.TopK),
            ("seed", options.Seed),
            ("frequencyPenalty", options.FrequencyPenalty),
            ("presencePenalty", options.PresencePenalty),
            ("stopSequences", options.StopSequences),
            ("reasoningOutput", options.Reasoning?.Output),
        ];
        return
        [
            .. settings
                .Where(one => one.Value is not null && ChatApis.ReachOf(api, one.Name) == Reach.Never)
                .Select(one => one.Name),
        ];
    }
}
