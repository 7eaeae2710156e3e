using Anthropic.Models.Messages;
using Microsoft.Extensions.AI;
using PromptGen.Messages;

namespace PromptGen.Middleware;

/// <summary>Gives the block before each cache mark Anthropic's <c>cache_control</c>.</summary>
internal static class AnthropicCache
{
    private const int MostMarks = 4;
    private const string OfContent = "anthropic:cache_control";
    private const string OfTool = "CacheControl";

    public static void Mark(ChatOptions options, List<ChatMessage> messages)
    {
        MoveInstructions(options, messages);
        var callers =
            messages
                .SelectMany(message => message.Contents)
                .Count(content => content.AdditionalProperties?.ContainsKey(OfContent) == true)
            + (options.Tools?.Count(tool => tool.AdditionalProperties.ContainsKey(OfTool)) ?? 0);
        foreach (var (index, mark) in CacheMarks.In(messages).Take(MostMarks - callers))
        {
            var (before, after) = mark.Divide(messages[index].Contents);
            var last = before.FindLastIndex(content => Copy(content) is not null);
            if (last < 0)
                continue;

            var notes = before[last].AdditionalProperties?.Clone() ?? [];
            notes.TryAdd(OfContent, ControlFor(mark.Life));
            before[last] = Copy(before[last])!;
            before[last].AdditionalProperties = notes;
            messages[index] = CacheMarks.With(messages[index], [.. before, .. after]);
        }
    }

    // Instructions are one block without a mark, which the client puts after the system messages.
    private static void MoveInstructions(ChatOptions options, List<ChatMessage> messages)
    {
        var leading = messages.TakeWhile(message => message.Role == ChatRole.System).Count();
        if (
            options.Instructions is not { } instructions
            || CacheMark.Of(options.AdditionalProperties) is not { } mark
            || messages.Skip(leading).Any(message => message.Role == ChatRole.System)
        )
            return;

        messages.Insert(
            leading,
            new ChatMessage(ChatRole.System, instructions) { AdditionalProperties = mark.Among(null) }
        );
        options.Instructions = null;
    }

    private static CacheControlEphemeral ControlFor(string life) =>
        life switch
        {
            "5m" => new() { Ttl = Ttl.Ttl5m },
            "1h" => new() { Ttl = Ttl.Ttl1h },
            _ => new(),
        };

    /// <summary>Null for content that cannot have a mark, or that the client sends in its raw form.</summary>
    private static AIContent? Copy(AIContent content) =>
        content switch
        {
            { RawRepresentation: ContentBlockParam or TextBlockParam } => null,
            TextContent text when !string.IsNullOrWhiteSpace(text.Text) => new TextContent(text.Text)
            {
                Annotations = text.Annotations,
            },
            DataContent data => new DataContent(data.Data, data.MediaType) { Name = data.Name },
            UriContent link => new UriContent(link.Uri, link.MediaType),
            FunctionCallContent call => new FunctionCallContent(call.CallId, call.Name, call.Arguments),
            FunctionResultContent result => new FunctionResultContent(result.CallId, result.Result)
            {
                Exception = result.Exception,
            },
            _ => null,
        };
}
