using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Anthropic.Core;
using Microsoft.Extensions.AI;
using PromptGen.Settings;
using PromptGen.Shared;
using BetaParams = Anthropic.Models.Beta.Messages.MessageCreateParams;
using Params = Anthropic.Models.Messages.MessageCreateParams;

namespace PromptGen.Middleware;

internal sealed class AnthropicMiddleware(IChatClient inner, string[] providers)
    : PromptMiddleware(inner, ChatApi.Anthropic, providers)
{
    private const string OutputConfig = "output_config";
    private const string LimitField = "_defaultMaxTokens";
    private const int UsualLimit = 1024;

    private static readonly Dictionary<string, JsonElement> Nothing = [];

    // Raw parameters must state the limit on tokens, and the clients offer no public way to their default one.
    private static readonly FieldInfo?[] DefaultLimits =
    [
        Type.GetType("Microsoft.Extensions.AI.AnthropicClientExtensions+AnthropicChatClient, Anthropic")
            ?.GetField(LimitField, BindingFlags.Instance | BindingFlags.NonPublic),
        Type.GetType("Microsoft.Extensions.AI.AnthropicBetaClientExtensions+AnthropicChatClient, Anthropic")
            ?.GetField(LimitField, BindingFlags.Instance | BindingFlags.NonPublic),
    ];

    protected override void Complete(PromptRequest request)
    {
        var (options, fields) = (request.Options, request.Fields);
        AddSampling(options, fields);

        // The client turns thinking on for the levels of effort that it knows.
        if (fields.ContainsKey(ReasoningSettings.PassedOnEffort))
            fields.TryAdd("thinking", new JsonObject { ["type"] = "adaptive" });

        request.MoveInto(OutputConfig, "effort", field: ReasoningSettings.PassedOnEffort);
        if (LimitedSchema.Of(request, Takes) is { } schema && schema["properties"] is not null)
            request.AddTo(OutputConfig, "format", new JsonObject { ["type"] = "json_schema", ["schema"] = schema });

        // The client sends this only with a tool mode.
        if (options is { AllowMultipleToolCalls: not null, Tools.Count: > 0 })
            options.ToolMode ??= ChatToolMode.Auto;
        if (fields.Count == 0)
            return;

        var callers = options.RawRepresentationFactory;
        options.RawRepresentationFactory = client => Filled(client, callers?.Invoke(client), request);
    }

    protected override void MarkCache(PromptRequest request, List<ChatMessage> messages) =>
        AnthropicCache.Mark(request.Options, messages);

    private static void AddSampling(ChatOptions options, JsonObject fields)
    {
        if (options.Temperature is { } temperature)
            fields["temperature"] = temperature;
        if (options.TopP is { } topP)
            fields["top_p"] = topP;
        if (options.TopK is { } topK)
            fields["top_k"] = topK;
    }

    private static bool Takes(string keyword, JsonNode? value) =>
        keyword is "pattern" or "format" || (keyword == "minItems" && value?.ToJsonString() is "0" or "1");

    private static int DefaultLimitOf(IChatClient client) =>
        Array.Find(DefaultLimits, field => field?.DeclaringType == client.GetType())?.GetValue(client) as int?
        ?? UsualLimit;

    /// <summary>The caller's own value wins, and objects are joined member by member.</summary>
    private static void Fill(JsonObject body, JsonObject fields)
    {
        foreach (var (name, value) in fields)
        {
            if (body[name] is JsonObject own && value is JsonObject members)
                Fill(own, members);
            else
                body.TryAdd(name, value?.DeepClone());
        }
    }

    private ParamsBase Filled(IChatClient client, object? callers, PromptRequest request)
    {
        var isBeta = client.GetType().DeclaringType == typeof(AnthropicBetaClientExtensions);
        (ParamsBase? own, var written) = callers switch
        {
            BetaParams beta when isBeta => (beta, beta.RawBodyData),
            Params usual when !isBeta => (usual, usual.RawBodyData),
            _ => ((ParamsBase?)null, (IReadOnlyDictionary<string, JsonElement>)Nothing),
        };
        var body = new JsonObject(
            written.Select(field => KeyValuePair.Create(field.Key, JsonNode.Parse(field.Value.GetRawText())))
        );
        body.TryAdd("model", request.Options.ModelId ?? Metadata?.DefaultModelId ?? throw NoModel(request.Note.Id));
        body.TryAdd("max_tokens", request.Options.MaxOutputTokens ?? DefaultLimitOf(client));
        body.TryAdd("messages", new JsonArray());
        Fill(body, request.Fields);

        var data = body.ToDictionary(
            field => field.Key,
            field => JsonElement.Parse(field.Value?.ToJsonString() ?? "null")
        );
        var (headers, query) = (own?.RawHeaderData ?? Nothing, own?.RawQueryData ?? Nothing);
        return isBeta
            ? BetaParams.FromRawUnchecked(headers, query, data)
            : Params.FromRawUnchecked(headers, query, data);
    }

    private static PromptException NoModel(string id) =>
        new(id, $"Prompt '{id}' names no model, and the client has none of its own. Add 'model:' to the file.");
}
