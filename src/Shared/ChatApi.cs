#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>The APIs whose own .NET clients PromptGen knows.</summary>
internal enum ChatApi
{
    OpenAIChat,
    OpenAIResponses,
    Anthropic,
    Gemini,
    Ollama,
}

/// <summary>Whether a setting gets to a service.</summary>
internal enum Reach
{
    Sent,

    /// <summary>The service takes it, and only PromptGen's middleware sends it.</summary>
    ByMiddleware,
    Never,
}

/// <summary>What each API's client does with a file's settings. A test holds this to what the real clients send.</summary>
internal static class ChatApis
{
    /// <summary>The passed-on keys that OllamaSharp looks for.</summary>
    private static readonly string[] OllamaKeys =
    [
        "f16_kv",
        "keep_alive",
        "logits_all",
        "low_vram",
        "main_gpu",
        "min_p",
        "mirostat",
        "mirostat_eta",
        "mirostat_tau",
        "num_batch",
        "num_ctx",
        "num_gpu",
        "num_gqa",
        "num_keep",
        "num_predict",
        "num_thread",
        "numa",
        "penalize_newline",
        "repeat_last_n",
        "repeat_penalty",
        "tfs_z",
        "think",
        "typical_p",
        "use_mlock",
        "use_mmap",
        "vocab_only",
    ];

    public static string NameOf(ChatApi api) =>
        api switch
        {
            ChatApi.OpenAIChat => "OpenAI's Chat Completions",
            ChatApi.OpenAIResponses => "OpenAI's Responses",
            _ => api.ToString(),
        };

    /// <param name="api">The API.</param>
    /// <param name="setting">A setting that <c>ChatOptions</c> has a place for, as a descriptor names it.</param>
    public static Reach ReachOf(ChatApi api, string setting) =>
        (setting, api) switch
        {
            ("temperature" or "topP" or "topK" or "parallelToolCalls" or "promptCache", ChatApi.Anthropic) =>
                Reach.ByMiddleware,
            ("topK", ChatApi.OpenAIChat or ChatApi.OpenAIResponses) => Reach.Never,
            ("seed" or "frequencyPenalty" or "presencePenalty", ChatApi.OpenAIResponses or ChatApi.Anthropic) =>
                Reach.Never,
            ("stopSequences", ChatApi.OpenAIResponses) => Reach.Never,
            ("toolChoice", ChatApi.Ollama) or ("parallelToolCalls", ChatApi.Gemini or ChatApi.Ollama) => Reach.Never,
            ("reasoningOutput", ChatApi.OpenAIChat or ChatApi.Ollama) => Reach.Never,
            _ => Reach.Sent,
        };

    /// <param name="api">The API.</param>
    /// <param name="key">A key that is only passed on in <c>AdditionalProperties</c>.</param>
    public static Reach ReachOfPassedOn(ChatApi api, string key) =>
        api switch
        {
            ChatApi.Ollama => OllamaKeys.Contains(key) ? Reach.Sent : Reach.Never,
            ChatApi.Gemini => Reach.Never,
            ChatApi.Anthropic when key is "store" or "strict" => Reach.Never,
            _ => key == "strict" ? Reach.Sent : Reach.ByMiddleware,
        };
}
