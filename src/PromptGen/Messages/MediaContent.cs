using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>Makes content from an address. Nothing is fetched or read: the provider gets the address.</summary>
internal static class MediaContent
{
    public static AIContent? From(PromptDefinition prompt, string? url, string? mediaType, string input = "media")
    {
        if (string.IsNullOrEmpty(url))
            return null;

        // A type that is not one says nothing, so the address decides.
        mediaType = System.Net.Http.Headers.MediaTypeHeaderValue.TryParse(mediaType, out _) ? mediaType : null;
        try
        {
            return url!.StartsWith("data:", StringComparison.OrdinalIgnoreCase)
                ? new DataContent(url, mediaType)
                : new UriContent(new Uri(url, UriKind.RelativeOrAbsolute), mediaType ?? TypeOf(url));
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException)
        {
            throw new PromptInputException(
                prompt.Info.Id,
                input,
                "type",
                "media must be an address or a well-formed data: URI."
            );
        }
    }

    /// <summary>The address of a piece of media, or null for other content.</summary>
    public static string? AddressOf(AIContent content) =>
        content switch
        {
            UriContent link => link.Uri.OriginalString,
            DataContent data => data.Uri,
            _ => null,
        };

    // Clients leave out content whose type they do not know, and an address without a type is nearly always an image.
    public static string TypeOf(string url)
    {
        var path = url.Split('?', '#')[0];
        return path.Substring(path.LastIndexOf('.') + 1).ToLowerInvariant() switch
        {
            "png" => "image/png",
            "jpg" or "jpeg" => "image/jpeg",
            "gif" => "image/gif",
            "webp" => "image/webp",
            "pdf" => "application/pdf",
            "mp3" => "audio/mpeg",
            "wav" => "audio/wav",
            "mp4" => "video/mp4",
            _ => "image/*",
        };
    }
}
