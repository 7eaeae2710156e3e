using Microsoft.Extensions.AI;

namespace PromptGen.Settings;

/// <summary>Tells clients which schemas the service must enforce. They read that from additional properties.</summary>
internal static class Strictness
{
    public const string OpenAIKey = "strict";
    private const string AnthropicKey = "Strict";

    /// <summary>The tool as the file's <c>strict</c> asks, unless the function itself states otherwise.</summary>
    public static AITool OfTool(AITool tool, bool isStrict) => Marked(tool, isStrict, [OpenAIKey, AnthropicKey]);

    /// <summary>
    /// Sets the strictness of the reply's schema alone. OpenAI's client has one switch for the schema and for every tool that
    /// states nothing, and makes each parameter of a strict tool required, so the tools are first pinned to what they had.
    /// </summary>
    public static void SetForReply(ChatOptions options, bool isStrict)
    {
        var properties = options.AdditionalProperties ??= [];
        var wasStrict = properties.TryGetValue(OpenAIKey, out var stated) && stated is true;
        if (wasStrict != isStrict)
            options.Tools = options.Tools?.Select(tool => Marked(tool, wasStrict, [OpenAIKey])).ToList();
        properties[OpenAIKey] = isStrict;
    }

    private static AITool Marked(AITool tool, bool isStrict, string[] keys)
    {
        if (keys.Any(tool.AdditionalProperties.ContainsKey))
            return tool;

        var properties = tool.AdditionalProperties.ToDictionary(own => own.Key, own => own.Value);
        foreach (var key in keys)
            properties[key] = isStrict;

        return tool is AIFunctionDeclaration function
            ? (ChangedTool.Of(function) with { Properties = properties }).Around(function)
            : tool;
    }
}
