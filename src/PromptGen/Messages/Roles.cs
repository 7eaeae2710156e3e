using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

internal static class Roles
{
    public const string Known = "system, developer, user, assistant or tool";

    public static readonly ChatRole Developer = new("developer");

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

    public static ChatRole Parse(PromptDefinition prompt, string? name) =>
        Find(name)
        ?? throw new PromptInputException(
            prompt.Info.Id,
            "role",
            "role",
            $"a value that names a message's role must be {Known}."
        );
}
