using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Finds where a history can be cut. Services refuse a tool call without its result, and a result without its call.</summary>
internal static class ToolRounds
{
    /// <summary>For each place before a message, and for the end: whether no tool call spans it.</summary>
    public static bool[] Boundaries(IReadOnlyList<ChatMessage> messages)
    {
        // For each message, the last one that answers a call in it.
        var answeredAt = new int[messages.Count];
        var openedAt = new Dictionary<string, int>();
        for (var i = 0; i < messages.Count; i++)
        {
            foreach (var content in messages[i]?.Contents ?? [])
            {
                // Some services give every call the same id, so a result answers the latest.
                if (Answered(content) is { } answered && openedAt.TryGetValue(answered, out var start))
                    answeredAt[start] = i;
                if (Opened(content) is { } opened)
                    openedAt[opened] = i;
            }
        }

        var boundaries = new bool[messages.Count + 1];
        var reach = -1;
        for (var place = 0; place <= messages.Count; place++)
        {
            boundaries[place] = reach < place;
            reach = place < messages.Count ? Math.Max(reach, answeredAt[place]) : reach;
        }

        return boundaries;
    }

    /// <summary>The same for the places where a history may start: before a whole turn, and at the end.</summary>
    public static bool[] TurnStarts(IReadOnlyList<ChatMessage> messages)
    {
        var starts = Boundaries(messages);
        for (var i = 1; i < messages.Count; i++)
            starts[i] &= messages[i] is { Role: var role } && role != ChatRole.Assistant && role != ChatRole.Tool;

        return starts;
    }

    private static string? Opened(AIContent content) =>
        (content as ToolCallContent ?? (content as ToolApprovalRequestContent)?.ToolCall)?.CallId;

    private static string? Answered(AIContent content) =>
        (content as ToolResultContent)?.CallId ?? (content as ToolApprovalResponseContent)?.ToolCall.CallId;
}
