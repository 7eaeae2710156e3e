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

    // Azure and OpenAI's fine-tuned models are documented without them.
    private bool TakesLimits(PromptRequest request)
    {
        var isAzure =
            request.Provider.StartsWith("azure", StringComparison.Ordinal)
            || Metadata?.ProviderUri?.Host.EndsWith(".azure.com", StringComparison.OrdinalIgnoreCase) == true;
        return !isAzure
            && (request.Options.ModelId ?? Metadata?.DefaultModelId)?.StartsWith("ft:", StringComparison.Ordinal)
                != true;
    }
}
