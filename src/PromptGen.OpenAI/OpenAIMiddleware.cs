using System.ClientModel.Primitives;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Settings;
using PromptGen.Shared;

namespace PromptGen.Middleware;

/// <summary>A reply's schema as OpenAI's raw options take it.</summary>
internal sealed record ReplyFormat(string Name, BinaryData Schema, bool? IsStrict);

/// <summary>What Chat Completions and Responses have in common.</summary>
internal abstract class OpenAIMiddleware(IChatClient inner, ChatApi api, string[] providers)
    : PromptMiddleware(inner, api, providers)
{
    private static readonly string[] Limits =
    [
        "format",
        "pattern",
        "minLength",
        "maxLength",
        "multipleOf",
        "minimum",
        "maximum",
        "exclusiveMinimum",
        "exclusiveMaximum",
        "minItems",
        "maxItems",
    ];

    /// <summary>Earlier models find the prefix by themselves, and refuse a mark.</summary>
    private static readonly Version FirstWithBreakpoints = new(5, 6);

    protected override void MarkCache(PromptRequest request, List<ChatMessage> messages)
    {
        if (!TakesBreakpoints(request))
            return;

        foreach (var (index, mark) in CacheMarks.In(messages))
        {
            var (before, after) = mark.Divide(messages[index].Contents);
            if (before.LastOrDefault(IsPart) is TextContent last)
                messages[index] = WithBreakpoint(messages[index], [.. before, .. after], last) ?? messages[index];
        }
    }

    /// <summary>A message with other contents, of which one text is marked. Null if its role takes no mark.</summary>
    protected abstract ChatMessage? WithBreakpoint(ChatMessage message, List<AIContent> contents, TextContent marked);

    /// <summary>Whether a content is sent as a part of its message.</summary>
    protected static bool IsPart(AIContent content) => content is not (UsageContent or TextReasoningContent);

    protected static void SetBreakpoint(ref JsonPatch part) =>
        part.Set("$.prompt_cache_breakpoint"u8, """{"mode":"explicit"}"""u8);

    /// <summary>Sets each field that the caller's own raw options do not have.</summary>
    /// <param name="patch">The patch of <paramref name="own"/>.</param>
    /// <param name="own">The raw options, or a part of them.</param>
    /// <param name="fields">The fields.</param>
    protected static void Fill<T>(
        ref JsonPatch patch,
        IPersistableModel<T> own,
        IEnumerable<KeyValuePair<string, JsonNode?>> fields
    )
    {
        var written = JsonNode.Parse(own.Write(ModelReaderWriterOptions.Json))!.AsObject();
        foreach (var (name, value) in fields.Where(field => written[field.Key] is null))
            patch.Set(Encoding.UTF8.GetBytes($"$['{name}']"), Encoding.UTF8.GetBytes(value?.ToJsonString() ?? "null"));
    }

    /// <summary>The prompt's schema with its limits as keywords, or null to leave the format to the client.</summary>
    protected ReplyFormat? FormatOf(PromptRequest request)
    {
        // A flag that has been serialized comes back as JSON, which the client does not take for one.
        var properties = request.Options.AdditionalProperties;
        if (
            properties?.GetValueOrDefault(Strictness.OpenAIKey) is JsonElement
            {
                ValueKind: JsonValueKind.True or JsonValueKind.False
            } flag
        )
            properties[Strictness.OpenAIKey] = flag.GetBoolean();

        return TakesLimits(request) && LimitedSchema.Of(request, (keyword, _) => Limits.Contains(keyword)) is { } schema
            ? new ReplyFormat(
                request.Note.Output!.Name!,
                BinaryData.FromString(schema.ToJsonString()),
                properties?.GetValueOrDefault(Strictness.OpenAIKey) as bool?
            )
            : null;
    }

    private string ModelOf(PromptRequest request) => request.Options.ModelId ?? Metadata?.DefaultModelId ?? "";

    private bool IsAzure(PromptRequest request) =>
        request.Provider.StartsWith("azure", StringComparison.Ordinal)
        || Metadata?.ProviderUri?.Host.EndsWith(".azure.com", StringComparison.OrdinalIgnoreCase) == true;

    // Azure and OpenAI's fine-tuned models are documented without them.
    private bool TakesLimits(PromptRequest request) =>
        !IsAzure(request) && !ModelOf(request).StartsWith("ft:", StringComparison.Ordinal);

    private bool TakesBreakpoints(PromptRequest request) =>
        request.Provider == "openai"
        && !IsAzure(request)
        && ModelOf(request).Split('-') is ["gpt", var number, ..]
        && Version.TryParse(number.Contains('.') ? number : number + ".0", out var version)
        && version >= FirstWithBreakpoints;
}
