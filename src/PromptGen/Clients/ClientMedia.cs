using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Shared;

namespace PromptGen.Clients;

/// <summary>What a provider's client sends of a message's media. It leaves the rest out without a word.</summary>
/// <param name="Sent">The same in words.</param>
/// <param name="Links">How the media types start that it sends as an address.</param>
/// <param name="Data">The same for bytes.</param>
/// <param name="TakesHostedFiles">Whether it sends the id of a file that the service has.</param>
internal sealed record ClientMedia(string Sent, string[] Links, string[] Data, bool TakesHostedFiles = true)
{
    private const string Image = "image/";
    private const string Pdf = "application/pdf";
    private const string Any = "";

    /// <summary>Ends a media type that the client does not know with a parameter after it.</summary>
    private const string End = "\n";

    public static ClientMedia Of(ChatApi api, ChatRole role) =>
        api switch
        {
            ChatApi.OpenAIChat => new(
                "images and, as data, PDF, MP3 and WAV",
                [Image],
                [Image, Pdf, "audio/mpeg" + End, "audio/wav" + End]
            ),
            ChatApi.Ollama => new("images as data", [], [Image], TakesHostedFiles: false),
            _ when Roles.Instructs(role) || (api == ChatApi.OpenAIResponses && role != ChatRole.User) => new(
                $"no media in {(role == ChatRole.Assistant ? "an" : "a")} {role} message, so move it to a user message",
                [],
                [],
                TakesHostedFiles: false
            ),
            ChatApi.OpenAIResponses => new("images and PDF", [Image, Pdf], [Image, Pdf]),
            ChatApi.Anthropic => new(
                "images and PDF and, as data, text",
                [Image, Pdf + End],
                [Image, Pdf + End, "text/"]
            ),
            _ => new("all media as data or at an address", [Any], [Any], TakesHostedFiles: false),
        };

    /// <summary>Words for the content if it is left out, and else null.</summary>
    public string? LeftOut(AIContent content) =>
        content switch
        {
            { RawRepresentation: not null } => null,
            UriContent link when !Has(Links, link.MediaType) => $"{link.MediaType} at an address",
            DataContent data when !Has(Data, data.MediaType) => data.MediaType,
            HostedFileContent when !TakesHostedFiles => "a hosted file",
            _ => null,
        };

    private static bool Has(string[] prefixes, string mediaType) =>
        Array.Exists(prefixes, prefix => (mediaType + End).StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
