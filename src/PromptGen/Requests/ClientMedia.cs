using Microsoft.Extensions.AI;

namespace PromptGen.Requests;

/// <summary>What OpenAI's and Anthropic's clients send of a message's media. They leave the rest out without a word.</summary>
internal sealed record ClientMedia(string Sent, string[] Links, string[] Data)
{
    private const string Image = "image/";
    private const string Pdf = "application/pdf";

    public static readonly ClientMedia Anthropic = new(
        "images and PDF and, as data, text",
        [Image, Pdf],
        [Image, Pdf, "text/"]
    );

    public static readonly ClientMedia OpenAIChat = new(
        "images and, as data, PDF, MP3 and WAV",
        [Image],
        [Image, Pdf, "audio/mpeg", "audio/wav"]
    );

    /// <summary>The Responses API takes files as data too, and is left to refuse those that it cannot read.</summary>
    private static readonly ClientMedia OpenAIResponses = new("images and PDF at an address", [Image, Pdf], [""]);

    /// <summary>Null for a client of which nothing is known.</summary>
    public static ClientMedia? Of(IChatClient client)
    {
        // Both of OpenAI's clients give one provider name. Each offers the class that it wraps, which the runtime cannot reference.
        var chat = Type.GetType("OpenAI.Chat.ChatClient, OpenAI");
        return chat is not null && client.GetService(chat) is not null
            ? OpenAIChat
            : client.GetService<ChatClientMetadata>()?.ProviderName switch
            {
                "openai" => OpenAIResponses,
                "anthropic" => Anthropic,
                _ => null,
            };
    }

    /// <summary>Words for the content if it is left out, and else null.</summary>
    public string? LeftOut(AIContent content) =>
        content switch
        {
            { RawRepresentation: not null } => null,
            UriContent link when !Has(Links, link.MediaType) => $"{link.MediaType} at an address",
            DataContent data when !Has(Data, data.MediaType) => data.MediaType,
            _ => null,
        };

    private static bool Has(string[] prefixes, string mediaType) =>
        Array.Exists(prefixes, prefix => mediaType.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
