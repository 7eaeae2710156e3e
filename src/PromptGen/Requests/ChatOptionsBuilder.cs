using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>Turns a prompt's settings into <see cref="ChatOptions"/>. The compiler has already checked them and unified their spellings.</summary>
internal static class ChatOptionsBuilder
{
    /// <summary>First segments that name a service. In <c>meta-llama/Llama-3</c> the first segment is part of the model's name.</summary>
    private static readonly HashSet<string> Providers = new(StringComparer.OrdinalIgnoreCase)
    {
        "anthropic",
        "aws",
        "azure",
        "azure-openai",
        "azure_ai",
        "azureopenai",
        "bedrock",
        "cerebras",
        "cohere",
        "deepseek",
        "fireworks",
        "fireworks_ai",
        "foundry",
        "gemini",
        "github",
        "google",
        "googleai",
        "groq",
        "huggingface",
        "lmstudio",
        "local",
        "mistral",
        "ollama",
        "ollama_chat",
        "openai",
        "openrouter",
        "perplexity",
        "together",
        "together_ai",
        "vertex_ai",
        "vertexai",
        "vllm",
        "xai",
    };

    public static ChatOptions Build(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var options = FromFile(prompt, supplied);
        ApplyReplyStrictness(prompt, options);
        return options;
    }

    /// <summary>The file's options with the caller's laid over them.</summary>
    public static ChatOptions Merge(Prompt prompt, ChatOptions? caller)
    {
        if (caller is null)
            return Build(prompt, []);

        var file = FromFile(prompt, caller.Tools ?? []);
        var merged = caller.Clone();
        merged.ModelId ??= file.ModelId;
        merged.Temperature ??= file.Temperature;
        merged.TopP ??= file.TopP;
        merged.TopK ??= file.TopK;
        merged.MaxOutputTokens ??= file.MaxOutputTokens;
        merged.FrequencyPenalty ??= file.FrequencyPenalty;
        merged.PresencePenalty ??= file.PresencePenalty;
        merged.Seed ??= file.Seed;
        merged.StopSequences ??= file.StopSequences;
        merged.ResponseFormat ??= file.ResponseFormat;
        merged.ToolMode ??= file.ToolMode;
        merged.AllowMultipleToolCalls ??= file.AllowMultipleToolCalls;
        ReasoningSettings.Merge(merged, file);
        if (file.Tools is not null)
            merged.Tools = [.. file.Tools, .. Unlisted(caller.Tools ?? [], file.Tools)];
        foreach (var extra in file.AdditionalProperties ?? [])
            (merged.AdditionalProperties ??= []).TryAdd(extra.Key, extra.Value);

        var callerDecidesStrictness =
            caller.ResponseFormat is not null || caller.AdditionalProperties?.ContainsKey(Strictness.OpenAIKey) == true;
        if (!callerDecidesStrictness)
            ApplyReplyStrictness(prompt, merged);
        return merged;
    }

    /// <summary>The model in force, with its provider's prefix.</summary>
    public static string? ModelOf(Prompt prompt) => SettingOf(prompt, "model")?.Text();

    /// <summary>Keeps a setting that <see cref="ChatOptions"/> has no place for.</summary>
    public static void PassOn(this ChatOptions options, string name, JsonElement value)
    {
        var isScalar = value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);
        options.AdditionalProperties ??= [];
        options.AdditionalProperties[name] = isScalar ? JsonValues.From(value) : value;
    }

    public static (string? Provider, string Model) SplitModel(string model)
    {
        var slash = model.IndexOf('/');
        return slash > 0 && Providers.Contains(model.Substring(0, slash))
            ? (model.Substring(0, slash).ToLowerInvariant(), model.Substring(slash + 1))
            : (null, model);
    }

    private static ChatOptions FromFile(Prompt prompt, IEnumerable<AITool> supplied)
    {
        var options = new ChatOptions();
        foreach (var setting in SettingsOf(prompt))
            Apply(options, setting.Name, setting.Value);

        if (prompt.Source.Descriptor.Find("output") is { } output)
            options.ResponseFormat = ChatResponseFormat.ForJsonSchema(
                output.GetProperty("sent"),
                output.TextOf("name")
            );

        var replacement = prompt.Context?.Override?.Body;
        var owner = replacement?.Descriptor.Find("tools") is null ? prompt.Source : replacement;
        var functions = supplied.Concat(prompt.Context?.Tools ?? []).ToList();
        var tools = owner.Descriptor.ItemsOf("tools").Select(tool => Tool(prompt.Source, tool, functions)).ToList();
        options.Tools = tools.Count > 0 ? tools : null;
        return options;
    }

    /// <summary>The settings in force, weakest first.</summary>
    private static IEnumerable<JsonProperty> SettingsOf(Prompt prompt)
    {
        PromptDefinition?[] files = [prompt.Source, prompt.Context?.Override?.Body];
        return files
            .OfType<PromptDefinition>()
            .SelectMany(file =>
                file.Descriptor.MembersOf("settings")
                    .Concat(
                        file.Descriptor.MembersOf("environments")
                            .Where(environment =>
                                string.Equals(
                                    environment.Name,
                                    prompt.Context?.Environment,
                                    StringComparison.OrdinalIgnoreCase
                                )
                            )
                            .SelectMany(environment => environment.Value.EnumerateObject())
                    )
            );
    }

    private static JsonElement? SettingOf(Prompt prompt, string name) =>
        SettingsOf(prompt)
            .Where(setting => setting.Name == name)
            .Select(setting => (JsonElement?)setting.Value)
            .LastOrDefault();

    private static void ApplyReplyStrictness(Prompt prompt, ChatOptions options)
    {
        if (SettingOf(prompt, "responseFormat")?.Find("strict") is { } strict)
            Strictness.SetForReply(options, strict.GetBoolean());
    }

    // By name, because the file's entry for a supplied function can be a wrapper around it.
    private static IEnumerable<AITool> Unlisted(IEnumerable<AITool> supplied, IList<AITool> listed) =>
        supplied.Where(tool => listed.All(own => own.Name != tool.Name)).Distinct();

    private static void Apply(ChatOptions options, string name, JsonElement value)
    {
        switch (name)
        {
            case "model":
                options.ModelId = SplitModel(value.Text()).Model;
                break;
            case "temperature":
                options.Temperature = value.GetSingle();
                break;
            case "topP":
                options.TopP = value.GetSingle();
                break;
            case "topK":
                options.TopK = value.GetInt32();
                break;
            case "maxOutputTokens":
                options.MaxOutputTokens = value.GetInt32();
                break;
            case "frequencyPenalty":
                options.FrequencyPenalty = value.GetSingle();
                break;
            case "presencePenalty":
                options.PresencePenalty = value.GetSingle();
                break;
            case "seed":
                options.Seed = value.GetInt64();
                break;
            case "stopSequences":
                options.StopSequences = value.EnumerateArray().Select(stop => stop.Text()).ToList();
                break;
            case "parallelToolCalls":
                options.AllowMultipleToolCalls = value.GetBoolean();
                break;
            case "responseFormat":
                var isText = value.ValueKind == JsonValueKind.String && value.ValueEquals("text");
                options.ResponseFormat = isText ? ChatResponseFormat.Text : ChatResponseFormat.Json;
                break;
            case "toolChoice":
                options.ToolMode = ToolMode(value.Text());
                break;
            case var _ when ReasoningSettings.Covers(name):
                ReasoningSettings.Apply(options, name, value);
                break;
            default:
                options.PassOn(name, value);
                break;
        }
    }

    private static ChatToolMode ToolMode(string choice) =>
        choice switch
        {
            "auto" => ChatToolMode.Auto,
            "none" => ChatToolMode.None,
            "required" or "any" => ChatToolMode.RequireAny,
            _ => ChatToolMode.RequireSpecific(choice),
        };

    private static AITool Tool(PromptDefinition prompt, JsonElement tool, List<AITool> functions)
    {
        var found = SuppliedOrDeclared(prompt, tool, functions);
        return tool.Find("strict") is { } strict ? Strictness.OfTool(found, strict.GetBoolean()) : found;
    }

    private static AITool SuppliedOrDeclared(PromptDefinition prompt, JsonElement tool, List<AITool> functions)
    {
        var name = tool.TextOf("name")!;
        if (functions.Find(function => function.Name == name) is { } supplied)
            return supplied;
        if (tool.Find("schema") is { } schema)
            return AIFunctionFactory.CreateDeclaration(name, tool.TextOf("description"), schema);

        var have =
            functions.Count == 0
                ? "None was supplied"
                : "Supplied: " + string.Join(", ", functions.Select(function => function.Name));
        throw new PromptException(
            prompt.Info.Id,
            $"Prompt '{prompt.Info.Id}' needs the tool '{name}'. {have}. Pass an AIFunction of that name in ChatOptions.Tools, PromptOptions.Tools or ToChatOptions."
        );
    }
}
