using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>Reads inputs of the types <c>messages</c> and <c>media</c> for a <see cref="SchemaReader"/>.</summary>
internal static class ContentReader
{
    private const string Messages = "messages";
    private const string Media = "media";

    private const string MediaSchema =
        """{"type":"string","format":"uri","description":"An https: address or a data: URI"}""";

    private const string MessagesSchema = $$"""
        {
          "type": "array",
          "items": {
            "type": "object",
            "properties": {
              "role": { "type": "string", "enum": ["user", "assistant"] },
              "content": { "type": "string" },
              "media": { "type": "array", "items": {{MediaSchema}} }
            },
            "required": ["role", "content"],
            "additionalProperties": false
          }
        }
        """;

    private static readonly string[] MessageMembers = ["role", "content", "text", "media"];

    /// <summary>The form that every caller may use, or null for a schema of another type.</summary>
    public static string? SchemaOf(Schema schema) =>
        schema.ExactType switch
        {
            Messages => MessagesSchema,
            Media => MediaSchema,
            _ => null,
        };

    public static object? Read(SchemaReader reader, JsonElement value, Schema schema)
    {
        var content = new GivenContent(promptId: "", input: "");
        try
        {
            return schema.ExactType == Media
                ? CheckMedia(reader, content.ToMedia(JsonValues.From(value)))
                : CheckMessages(reader, value, content.ToMessages(JsonValues.From(value)));
        }
        catch (PromptInputException)
        {
            return reader.Fail(
                schema.ExactType == Media
                    ? "expected an absolute address or a data: URI"
                    : "expected a list of messages, each with a 'role' and a 'content', and any 'media' as absolute addresses or data: URIs"
            );
        }
    }

    private static object? CheckMedia(SchemaReader reader, AIContent? media) =>
        media switch
        {
            null => reader.Fail("expected an absolute address or a data: URI"),

            // A service that runs beside the application may read a file: address from its disk.
            UriContent { Uri.Scheme: not ("http" or "https") } when reader.Use.Source == JsonSource.Outsider =>
                reader.Fail("expected an http:, https: or data: address"),
            _ => media,
        };

    private static object? CheckMessages(SchemaReader reader, JsonElement json, List<ChatMessage> messages)
    {
        var members = json.EnumerateArray()
            .SelectMany(message => message.EnumerateObject())
            .Select(member => member.Name);
        if (
            members.FirstOrDefault(name => !MessageMembers.Contains(name, StringComparer.OrdinalIgnoreCase)) is
            { } unknown
        )
            return reader.Fail($"a message has no member '{unknown}'");
        if (
            reader.Use.Source == JsonSource.Outsider
            && messages.Exists(message => message.Role != ChatRole.User && message.Role != ChatRole.Assistant)
        )
            return reader.Fail("a message's role must be user or assistant");

        foreach (var content in messages.SelectMany(message => message.Contents))
            CheckMedia(reader, content);
        return messages;
    }
}
