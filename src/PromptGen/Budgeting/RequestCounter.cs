using Microsoft.Extensions.AI;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Requests;

namespace PromptGen.Budgeting;

/// <summary>Counts the tokens of several forms of one request. What they have in common is counted once.</summary>
internal sealed class RequestCounter(Func<string, int> countTokens)
{
    /// <summary>The allowance for the role and the separators that a service puts around a message.</summary>
    public const int TokensAroundMessage = 4;

    private readonly Dictionary<string, int> _counted = [];

    public long Count(Prompt prompt, Conversation conversation)
    {
        var texts = conversation
            .Messages.SelectMany(TokenCounter.TextsOf)
            .Concat(PromptTools.KnownTo(prompt).SelectMany(TextsOf))
            .Append(prompt.Output?.Descriptor.Sent.GetRawText());
        return ((long)TokensAroundMessage * conversation.Messages.Count) + texts.Sum(Count);
    }

    private static string?[] TextsOf(AITool tool) =>
        [tool.Name, tool.Description, (tool as AIFunctionDeclaration)?.JsonSchema.GetRawText()];

    private long Count(string? text) =>
        string.IsNullOrEmpty(text) ? 0
        : _counted.TryGetValue(text!, out var tokens) ? tokens
        : _counted[text!] = countTokens(text!);
}
