using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Messages;

namespace PromptGen;

/// <summary>More of a prompt's members. As extensions, they hide no property that is generated for an input.</summary>
public static class PromptExtensions
{
    /// <summary>The file's model, settings, tools and reply format, with its text as <see cref="ChatOptions.Instructions"/>, for an agent.</summary>
    /// <param name="prompt">Plain text, or system and developer messages, which are joined by a blank line.</param>
    /// <param name="tools">Functions for the tools that the file names, beside those in <see cref="PromptOptions.Tools"/>.</param>
    /// <exception cref="PromptException">The prompt has another kind of message or media, or names a tool that was not supplied.</exception>
    public static ChatOptions ToAgentOptions(this Prompt prompt, params AITool[] tools)
    {
        var options = (prompt ?? throw new ArgumentNullException(nameof(prompt))).ToChatOptions(tools);
        var messages = prompt.ToMessages();
        options.Instructions =
            prompt.Source.Format == PromptFormat.Text ? messages[0].Text : InstructionsOf(prompt, messages);
        if (CacheMark.InTextOf(messages) is { } mark)
            options.AdditionalProperties = mark.Among(options.AdditionalProperties);

        return options;
    }

    /// <summary>The value of each input that <c>input.vary</c> lists, chosen or given, with both as the file spells them.</summary>
    public static IReadOnlyDictionary<string, string> GetVariants(this Prompt prompt) =>
        (prompt ?? throw new ArgumentNullException(nameof(prompt)))
            .ChosenVariants()
            .ToDictionary(one => one.Variants.Input, one => one.Value);

    /// <summary>How the prompt was made to fit its <c>input.budget</c>, or null if it has none.</summary>
    public static PromptBudget? GetBudget(this Prompt prompt) =>
        (prompt ?? throw new ArgumentNullException(nameof(prompt))).Call.Budget;

    private static string InstructionsOf(Prompt prompt, IList<ChatMessage> messages)
    {
        var lost =
            messages.FirstOrDefault(message => !Roles.Instructs(message.Role)) is { } other
                ? $"a message with the role '{other.Role}'"
            : messages.SelectMany(message => message.Contents).Any(content => content is not TextContent) ? "media"
            : null;
        return lost is null
            ? string.Join("\n\n", messages.Select(message => message.Text))
            : throw new PromptException(
                prompt.Info.Id,
                $"Prompt '{prompt.Info.Id}' has {lost}, which an agent's instructions cannot hold. Keep only system text in the file, or give the agent ToChatOptions() and run it on ToMessages()."
            );
    }
}
