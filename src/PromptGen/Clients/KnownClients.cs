using Microsoft.Extensions.AI;
using PromptGen.Shared;

namespace PromptGen.Clients;

/// <summary>Recognises the providers' own clients. The runtime references none of them, so it knows their types by name.</summary>
internal static class KnownClients
{
    /// <summary>The API that a client says it calls. Null for any other, and for one that hides what is behind it.</summary>
    public static ChatApi? ApiOf(IChatClient client) =>
        client.GetService<ChatClientMetadata>()?.ProviderName switch
        {
            // Both of OpenAI's clients give one name. Each offers the class that it wraps.
            "openai" => Offers(client, Type.GetType("OpenAI.Chat.ChatClient, OpenAI"))
                ? ChatApi.OpenAIChat
                : ChatApi.OpenAIResponses,
            "anthropic" => ChatApi.Anthropic,
            "gcp.gen_ai" => ChatApi.Gemini,
            "ollama" => ChatApi.Ollama,
            _ => null,
        };

    /// <summary>The API that the raw form of a response or an update comes from.</summary>
    public static ChatApi? ApiOf(object? raw) =>
        raw?.GetType().Namespace switch
        {
            "OpenAI.Chat" => ChatApi.OpenAIChat,
            "OpenAI.Responses" => ChatApi.OpenAIResponses,
            "Anthropic.Models.Messages" or "Anthropic.Models.Beta.Messages" => ChatApi.Anthropic,
            "Google.GenAI.Types" => ChatApi.Gemini,
            "OllamaSharp.Models.Chat" => ChatApi.Ollama,
            _ => null,
        };

    /// <summary>
    /// The API of a client that is the provider's own, and no test double under its name. It tells where there is no raw
    /// form to go by: when nothing came, or a cache replays what did.
    /// </summary>
    public static ChatApi? ProvenApiOf(IChatClient client)
    {
        var api = ApiOf(client);
        var wrapped = api switch
        {
            ChatApi.OpenAIChat => Type.GetType("OpenAI.Chat.ChatClient, OpenAI"),
            ChatApi.OpenAIResponses => Type.GetType("OpenAI.Responses.ResponsesClient, OpenAI"),
            ChatApi.Anthropic
                when Type.GetType("Anthropic.Services.IBetaService, Anthropic") is var beta && Offers(client, beta) =>
                beta,
            ChatApi.Anthropic => Type.GetType("Anthropic.IAnthropicClient, Anthropic"),
            ChatApi.Gemini => Type.GetType("Google.GenAI.Models, Google.GenAI"),
            ChatApi.Ollama => Type.GetType("OllamaSharp.IOllamaApiClient, OllamaSharp"),
            _ => null,
        };
        return Offers(client, wrapped) ? api : null;
    }

    private static bool Offers(IChatClient client, Type? service) =>
        service is not null && client.GetService(service) is not null;
}
