using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using OpenAI.Responses;
using PromptGen.Messages;
using PromptGen.Settings;
using PromptGen.Shared;

namespace PromptGen.Middleware;

internal sealed class ResponsesMiddleware(IChatClient inner, string[] providers)
    : OpenAIMiddleware(inner, ChatApi.OpenAIResponses, providers)
{
    private const string Text = "text";
    private const string Reasoning = "reasoning";

    // After a failover, the conversation may well be this service's own.
    protected override bool CanHave(string conversationId, bool isForAnotherProvider) =>
        !isForAnotherProvider
        || conversationId.StartsWith("resp_", StringComparison.Ordinal)
        || conversationId.StartsWith("conv_", StringComparison.Ordinal);

    protected override ChatMessage? WithBreakpoint(ChatMessage message, List<AIContent> contents, TextContent marked)
    {
        ResponseContentPart PartOf(TextContent text)
        {
            var part = ResponseContentPart.CreateInputTextPart(text.Text);
            if (text == marked)
                SetBreakpoint(ref part.Patch);

            return part;
        }

        if (message.Role == ChatRole.User)
            return CacheMarks.With(
                message,
                contents.Select(content =>
                    content == marked ? new AIContent { RawRepresentation = PartOf(marked) } : content
                )
            );
        if (!Roles.Instructs(message.Role))
            return null;

        // The client joins the parts of instructions, but passes on any raw item that a user's message holds.
        var parts = contents.OfType<TextContent>().Select(PartOf);
        var item =
            message.Role == ChatRole.System
                ? ResponseItem.CreateSystemMessageItem(parts)
                : ResponseItem.CreateDeveloperMessageItem(parts);
        return new ChatMessage(ChatRole.User, [new AIContent { RawRepresentation = item }]);
    }

    protected override void Complete(PromptRequest request)
    {
        // These stand at the top in Chat Completions, which is how files spell them.
        request.MoveInto(Text, "verbosity", field: "verbosity");
        request.MoveInto(Reasoning, "effort", field: ReasoningSettings.PassedOnEffort);
        request.MoveInto(Reasoning, "summary", field: ReasoningSettings.PassedOnOutput);

        // The client leaves all reasoning to raw options that have any.
        if (request.Fields[Reasoning] is not null && request.Options.Reasoning is { } own)
        {
            request.AddTo(
                Reasoning,
                "effort",
                own.Effort == ReasoningEffort.ExtraHigh ? "xhigh" : own.Effort?.ToString().ToLowerInvariant()
            );
            request.AddTo(
                Reasoning,
                "summary",
                own.Output switch
                {
                    ReasoningOutput.Summary => "concise",
                    ReasoningOutput.Full => "detailed",
                    _ => null,
                }
            );
        }

        var (format, callers) = (FormatOf(request), request.Options.RawRepresentationFactory);
        request.Options.RawRepresentationFactory = client =>
            Filled(
                callers?.Invoke(client) as CreateResponseOptions ?? new CreateResponseOptions(),
                request.Fields,
                format
            );
    }

    private static CreateResponseOptions Filled(CreateResponseOptions raw, JsonObject fields, ReplyFormat? format)
    {
        // The client goes by this property when it says whether the conversation is stored.
        if (fields["store"] is JsonValue store && store.TryGetValue<bool>(out var isStored))
            raw.StoredOutputEnabled ??= isStored;
        if (format is not null)
            (raw.TextOptions ??= new()).TextFormat ??= ResponseTextFormat.CreateJsonSchemaFormat(
                format.Name,
                format.Schema,
                jsonSchemaIsStrict: format.IsStrict
            );

        // A patch from the top would replace these objects whole, and the reply's schema with them.
        if (fields[Text] is JsonObject text)
            Fill(ref (raw.TextOptions ??= new()).Patch, raw.TextOptions, text);
        if (fields[Reasoning] is JsonObject reasoning)
            Fill(ref (raw.ReasoningOptions ??= new()).Patch, raw.ReasoningOptions, reasoning);

        Fill(ref raw.Patch, raw, fields.Where(field => field is not { Key: Text or Reasoning, Value: JsonObject }));
        return raw;
    }
}
