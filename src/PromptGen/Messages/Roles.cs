using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

internal static class Roles
{
    public const string Known = "system, developer, user, assistant or tool";

    public static readonly ChatRole Developer = new("developer");

    private static readonly object BoxedSystem = ChatRole.System;
    private static readonly object BoxedUser = ChatRole.User;
    private static readonly object BoxedAssistant = ChatRole.Assistant;

    /// <summary>A common role, spelled as the compiler spells it, without making an object.</summary>
    public static object? Boxed(string? name) =>
        name switch
        {
            "system" => BoxedSystem,
            "user" => BoxedUser,
            "assistant" => BoxedAssistant,
            _ => null,
        };

    public static ChatRole? Find(string? name) =>
        name?.Trim().ToLowerInvariant() switch
        {
            "system" => ChatRole.System,
            "developer" => Developer,
            "user" => ChatRole.User,
            "assistant" or "model" => ChatRole.Assistant,
            "tool" or "function" => ChatRole.Tool,
            _ => null,
        };

    /// <summary>Whether messages of a role speak for the application, and not for one side of the conversation.</summary>
    public static bool Instructs(ChatRole role) => role == ChatRole.System || role == Developer;

    public static ChatRole Parse(PromptDefinition prompt, string? name) =>
        Find(name)
        ?? throw new PromptInputException(
            prompt.Info.Id,
            "role",
            "role",
            $"a value that names a message's role must be {Known}."
        );

    /// <exception cref="PromptInputException">A value has made a system or developer message.</exception>
    public static void RefuseGivenInstructions(string promptId, Conversation conversation)
    {
        var chosen = conversation.Messages.Where((_, index) => conversation.AuthorOf(index) == Author.ValueRole);
        if (chosen.Any(message => Instructs(message.Role)))
            throw new PromptInputException(
                promptId,
                "role",
                "role",
                "a value that names a message's role may not be system or developer."
            );
    }
}
