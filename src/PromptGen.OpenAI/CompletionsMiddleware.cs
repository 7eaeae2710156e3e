using System.ClientModel.Primitives;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using OpenAI.Chat;
using PromptGen.Clients;
using PromptGen.Shared;
using ChatMessage = Microsoft.Extensions.AI.ChatMessage;
using RawFormat = OpenAI.Chat.ChatResponseFormat;
using RawMessage = OpenAI.Chat.ChatMessage;

namespace PromptGen.Middleware;

internal sealed class CompletionsMiddleware(IChatClient inner, string[] providers)
    : OpenAIMiddleware(inner, ChatApi.OpenAIChat, providers)
{
    private const string EarlierLimit = "max_tokens";

    protected override ChatMessage? WithBreakpoint(ChatMessage message, List<AIContent> contents, TextContent marked)
    {
        var isAlone = contents.Count(IsPart) == 1;
        if (message.Role == ChatRole.Tool || (isAlone && message.AuthorName is not null))
            return null;

        var part = ChatMessageContentPart.CreateTextPart(marked.Text);
        SetBreakpoint(ref part.Patch);
        var divided = CacheMarks.With(
            message,
            contents.Select(content =>
                content == marked ? new TextContent(marked.Text) { RawRepresentation = part } : content
            )
        );
        divided.RawRepresentation = isAlone ? WithOnePart(message.Role, part) : null;
        return divided;
    }

    // OpenAI's library writes a lone text as a string, which has no place for the mark.
    private static RawMessage WithOnePart(ChatRole role, ChatMessageContentPart part)
    {
        IPersistableModel<RawMessage> reader = new UserChatMessage(part);
        var raw = reader.Create(
            BinaryData.FromString(new JsonObject { ["role"] = role.Value }.ToJsonString()),
            ModelReaderWriterOptions.Json
        )!;
        var written = ((IPersistableModel<ChatMessageContentPart>)part).Write(ModelReaderWriterOptions.Json);
        raw.Patch.Set("$.content"u8, Encoding.UTF8.GetBytes($"[{written}]"));
        return raw;
    }

    protected override void Complete(PromptRequest request)
    {
        var (options, fields) = (request.Options, request.Fields);
        if (options.TopK is { } topK && ServiceSettings.TakesTopK(Api, request.Provider))
            fields["top_k"] = topK;

        // Other services know the limit on tokens only by OpenAI's earlier name for it.
        if (options.MaxOutputTokens is { } limit && !ModelName.IsOpenAIHost(request.Provider))
            (fields[EarlierLimit], options.MaxOutputTokens) = (limit, null);

        var (format, callers) = (FormatOf(request), options.RawRepresentationFactory);
        options.RawRepresentationFactory = client =>
        {
            var raw = callers?.Invoke(client) as ChatCompletionOptions ?? new ChatCompletionOptions();
            Fill(
                ref raw.Patch,
                raw,
                fields.Where(field => field.Key != EarlierLimit || raw.MaxOutputTokenCount is null)
            );
            if (format is not null)
                raw.ResponseFormat ??= RawFormat.CreateJsonSchemaFormat(
                    format.Name,
                    format.Schema,
                    jsonSchemaIsStrict: format.IsStrict
                );

            return raw;
        };
    }
}
