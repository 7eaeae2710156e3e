using Microsoft.Extensions.AI;
using PromptGen.Requests;

namespace PromptGen.Tool.Running;

/// <summary>What the tool's two clients would leave out of a request without a word.</summary>
internal sealed class ClientLimits(ModelService service)
{
    /// <summary>Fields that the prompt's own text and <c>tools</c> fill.</summary>
    private static readonly string[] OwnFields = ["messages", "system", "tools"];

    /// <exception cref="ToolException">The model would not get all of the prompt.</exception>
    public void Check(IList<ChatMessage> messages, ChatOptions options)
    {
        var fault = messages
            .SelectMany(message => message.Contents.Select(content => FaultOf(message.Role, content)))
            .Concat(options.AdditionalProperties?.Select(FaultOf) ?? [])
            .FirstOrDefault(one => one is not null);
        if (fault is not null)
            throw new ToolException(ExitCode.Prompts, $"Nothing was sent: {fault}");
    }

    /// <summary>The settings in force that the client has no field for.</summary>
    public List<string> UnsentSettings(ChatOptions options)
    {
        (string Name, object? Value)[] unsent = service.IsAnthropic
            ?
            [
                ("temperature", options.Temperature),
                ("topP", options.TopP),
                ("topK", options.TopK),
                ("seed", options.Seed),
                ("frequencyPenalty", options.FrequencyPenalty),
                ("presencePenalty", options.PresencePenalty),
            ]
            : [("topK", options.TopK), ("reasoning.output", options.Reasoning?.Output)];
        return [.. unsent.Where(setting => setting.Value is not null).Select(setting => setting.Name)];
    }

    private static string? FaultOf(KeyValuePair<string, object?> setting) =>
        OwnFields.Contains(setting.Key)
            ? $"the setting '{setting.Key}' would replace a part of the prompt. Remove it from 'config'."
        : setting is { Key: "n", Value: not (1 or 1L) }
            ? "the setting 'n' asks for several replies, and the tool prints one. Remove it."
        : null;

    private string? FaultOf(ChatRole role, AIContent content) =>
        content switch
        {
            _ when !service.IsAnthropic && role == ChatRole.Tool && content is not FunctionResultContent =>
                $"the client for {service.Provider} leaves out a tool message that answers no call. Make it a user message.",
            DataContent or UriContent when service.IsAnthropic && role == ChatRole.System =>
                $"the client for {service.Provider} leaves out media in a system message. Move it to a user message.",
            _ when Media.LeftOut(content) is { } dropped =>
                $"the client for {service.Provider} leaves out {dropped}. It sends {Media.Sent}. Give data with --var-file or a data: URI.",
            _ => null,
        };

    private ClientMedia Media => service.IsAnthropic ? ClientMedia.Anthropic : ClientMedia.OpenAIChat;
}
