using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Leaves out the messages and parts that empty values left blank, which services refuse.</summary>
internal static class BlankText
{
    /// <param name="part">A part of a message that the template made.</param>
    public static bool Is(AIContent part) =>
        part switch
        {
            TextContent plain => string.IsNullOrWhiteSpace(plain.Text),
            MessagePart { Media: null, Section: null, Tool: null } traced => string.IsNullOrWhiteSpace(traced.Text),
            _ => false,
        };

    public static Conversation Remove(Conversation all)
    {
        var kept = new Conversation([]);
        for (var i = 0; i < all.Messages.Count; i++)
        {
            var (message, author) = (all.Messages[i], all.AuthorOf(i));
            var before = kept.Messages is [.., var last] ? last.Role : (ChatRole?)null;
            var after = all.Messages.ElementAtOrDefault(i + 1)?.Role;
            var isBlank = author != Author.Caller && message.Contents.All(Is);
            if (author != Author.Caller && !isBlank)
                message.Contents = [.. message.Contents.Where(part => !Is(part))];
            if (!isBlank || HoldsATurn(message.Role, before, after))
                kept.Add(message, author);
        }

        return kept;
    }

    // Without its turn, the messages around it would run together, or the model would carry on the assistant's last words.
    private static bool HoldsATurn(ChatRole role, ChatRole? before, ChatRole? after)
    {
        var isTurn =
            role == ChatRole.User || role == ChatRole.Tool || (role == ChatRole.Assistant && after is not null);
        return isTurn && before != role && after != role;
    }
}
