using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Leaves out the messages and parts that empty values left blank, which services refuse.</summary>
internal static class BlankText
{
    /// <param name="messages">Each of one text.</param>
    public static bool IsIn(List<ChatMessage> messages)
    {
        foreach (var message in messages)
        {
            if (string.IsNullOrWhiteSpace(((TextContent)message.Contents[0]).Text))
                return true;
        }

        return false;
    }

    public static List<MessageDraft> Remove(List<MessageDraft> drafts)
    {
        if (!drafts.Exists(draft => draft.Parts.Exists(IsBlank)))
            return drafts;

        var kept = new List<MessageDraft>();
        for (var i = 0; i < drafts.Count; i++)
        {
            var draft = drafts[i];
            var parts = draft.Parts.FindAll(part => !IsBlank(part));
            if (draft.Given is not null || parts.Count > 0)
                kept.Add(draft with { Parts = parts });
            else if (HoldsATurn(draft.Role, kept.LastOrDefault()?.Role, drafts.ElementAtOrDefault(i + 1)?.Role))
                kept.Add(draft);
        }

        return kept;
    }

    private static bool IsBlank(MessagePart part) =>
        part is { Content: null, Section: null, Tool: null }
        && part.Runs.TrueForAll(run => string.IsNullOrWhiteSpace(run.Text));

    // Without its turn, the messages around it would run together, or the model would carry on the assistant's last words.
    private static bool HoldsATurn(ChatRole role, ChatRole? before, ChatRole? after)
    {
        var isTurn =
            role == ChatRole.User || role == ChatRole.Tool || (role == ChatRole.Assistant && after is not null);
        return isTurn && before != role && after != role;
    }
}
