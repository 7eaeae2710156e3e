using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>Makes content from an address. Nothing is fetched or read: the provider gets the address.</summary>
internal static class MediaContent
{
    private const string UnknownType = "application/octet-stream";

    /// <summary>Extensions of programs that serve a file, which say nothing of its type.</summary>
    private static readonly string[] ServerPages = [".php", ".asp", ".aspx", ".ashx", ".axd", ".jsp", ".cgi", ".cfm"];

    public static AIContent? From(PromptDefinition prompt, string? url, string? mediaType) =>
        TryFrom(url, mediaType, out var content) ? content : throw NoAddress(prompt.Info.Id, "media");

    /// <summary>False if the text is no address. An empty one gives no content, and is no fault.</summary>
    public static bool TryFrom(string? url, string? mediaType, out AIContent? content)
    {
        content = null;
        if (string.IsNullOrEmpty(url))
            return true;

        // A type that is not one says nothing, so the address decides.
        mediaType = System.Net.Http.Headers.MediaTypeHeaderValue.TryParse(mediaType, out _) ? mediaType : null;
        try
        {
            content = url!.StartsWith("data:", StringComparison.OrdinalIgnoreCase)
                ? new DataContent(url, mediaType)
                : Link(url, mediaType);
            return true;
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException)
        {
            return false;
        }
    }

    public static PromptInputException NoAddress(string promptId, string input) =>
        new(
            promptId,
            input,
            "type",
            "media must be an absolute address, such as https://example.com/cat.png, or a well-formed data: URI. No file is read: to send one, pass its bytes."
        );

    /// <summary>The address of a piece of media, or null for other content.</summary>
    public static string? AddressOf(AIContent content) =>
        content switch
        {
            UriContent link => link.Uri.OriginalString,
            DataContent data => data.Uri,
            _ => null,
        };

    /// <summary>The type that a path's extension names. Clients leave out an unknown type, and media without one is nearly always an image.</summary>
    public static string TypeOf(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();

        // UriContent holds the library's table of extensions, which has no other public way in.
        var named = new UriContent(new Uri("file" + Uri.EscapeDataString(extension), UriKind.Relative)).MediaType;
        return named == UnknownType || ServerPages.Contains(extension) ? "image/*" : named;
    }

    private static UriContent Link(string url, string? mediaType)
    {
        var address = new Uri(url, UriKind.Absolute);

        // Uri takes a rooted path for a file: address, which only a service that was set up for it can read.
        if (address.IsFile && !url.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
            throw new UriFormatException();

        return new UriContent(address, mediaType ?? TypeOf(address.AbsolutePath));
    }
}
