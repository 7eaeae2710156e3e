using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using ModelContextProtocol.Protocol;
using PromptGen.Tool.Projects;

namespace PromptGen.Tool.Mcp;

/// <summary>Puts a prompt into the protocol's messages, which have two roles, one piece of content each, and no tool calls.</summary>
internal static class PromptMessages
{
    private const string RoleKey = "promptgen/role";

    public static GetPromptResult Of(FilledPrompt filled)
    {
        var (id, messages) = (filled.Prompt.Info.Id, filled.Prompt.ToMessages());
        string?[] notes =
        [
            filled.File.Document.Description,
            messages.Any(Instructs)
                ? "Note: its instructions come as the user's, because MCP has no system role."
                : null,
            filled.File.Output is not null || filled.File.Tools.Count > 0
                ? $"Note: its reply's schema or its tools are not in these messages. The tool {ServerTools.Render} gives them."
                : null,
            .. Limitations.In(filled.File).Select(note => "Note: " + note),
        ];
        return new GetPromptResult
        {
            Description = notes.Any(note => note is not null) ? string.Join('\n', notes.OfType<string>()) : null,
            Messages = [.. messages.SelectMany(message => Split(id, message))],
        };
    }

    private static bool Instructs(ChatMessage message) =>
        message.Role != ChatRole.User && message.Role != ChatRole.Assistant;

    private static IEnumerable<PromptMessage> Split(string id, ChatMessage message)
    {
        if (message.Role == ChatRole.Tool)
            throw NoPlaceFor(id, "a tool's result");

        foreach (var content in message.Contents)
        {
            var block = ToBlock(id, content);
            if (Instructs(message))
                block.Meta = new JsonObject { [RoleKey] = message.Role.Value };

            // The SDK's own conversion gives instructions to the assistant, as if the model had said them.
            yield return new PromptMessage
            {
                Role = message.Role == ChatRole.Assistant ? Role.Assistant : Role.User,
                Content = block,
            };
        }
    }

    private static ContentBlock ToBlock(string id, AIContent content) =>
        content switch
        {
            TextContent text => new TextContentBlock { Text = text.Text },
            DataContent data when data.HasTopLevelMediaType("image") => ImageContentBlock.FromBytes(
                data.Data,
                data.MediaType
            ),
            DataContent data when data.HasTopLevelMediaType("audio") => AudioContentBlock.FromBytes(
                data.Data,
                data.MediaType
            ),
            DataContent data => new EmbeddedResourceBlock
            {
                Resource = BlobResourceContents.FromBytes(data.Data, NameOf(data), data.MediaType),
            },
            UriContent link => new ResourceLinkBlock
            {
                Uri = link.Uri.OriginalString,
                Name = link.Uri.OriginalString,
                MimeType = link.MediaType.Contains('*') ? null : link.MediaType,
            },
            _ => throw NoPlaceFor(id, "a tool call"),
        };

    /// <summary>A resource needs an address, and a client may take two with the same one for the same.</summary>
    private static string NameOf(DataContent data) =>
        $"promptgen:media/{Convert.ToHexString(SHA256.HashData(data.Data.Span))}";

    private static ToolException NoPlaceFor(string id, string what) =>
        new(
            ExitCode.Prompts,
            $"Prompt '{id}' has {what}, which an MCP prompt cannot hold. The tool {ServerTools.Render} gives its messages whole."
        );
}
