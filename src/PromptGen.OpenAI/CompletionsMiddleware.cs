using Microsoft.Extensions.AI;
using OpenAI.Chat;
using PromptGen.Clients;
using PromptGen.Shared;
using ChatMessage = Microsoft.Extensions.AI.ChatMessage;
using RawFormat = OpenAI.Chat.ChatResponseFormat;

namespace PromptGen.Middleware;

internal sealed class CompletionsMiddleware(IChatClient inner, string[] providers)
    : OpenAIMiddleware(inner, ChatApi.OpenAIChat, providers)
{
    private const string EarlierLimit = "max_tokens";

    protected override ChatMessage? WithBreakpoint(ChatMessage message, List<AIContent> contents, TextContent marked)
    {
        var part = ChatMessageContentPart.CreateTextPart(marked.Text);
        SetBreakpoint(ref part.Patch);
        return message.Role == ChatRole.Tool
            ? null
            : CacheMarks.With(
                message,
                contents.Select(content =>
                    content == marked ? new TextContent(marked.Text) { RawRepresentation = part } : content
                )
            );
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
