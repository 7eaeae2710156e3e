using Microsoft.Extensions.AI;
using PromptGen.Messages;

namespace PromptGen.Middleware;

/// <summary>Finds the cache marks that a request's messages carry.</summary>
internal static class CacheMarks
{
    /// <summary>
    /// The first mark and the last, each with its message's index. An agent's history also holds those of earlier turns, and
    /// services take only a few.
    /// </summary>
    public static List<(int Index, CacheMark Mark)> In(IList<ChatMessage> messages)
    {
        List<(int, CacheMark)> all =
        [
            .. from index in Enumerable.Range(0, messages.Count)
            let mark = CacheMark.Of(messages[index].AdditionalProperties)
            where mark is not null
            select (index, mark),
        ];
        return all.Count > 2 ? [all[0], all[all.Count - 1]] : all;
    }

    /// <summary>A copy of a message with other contents.</summary>
    public static ChatMessage With(ChatMessage message, IEnumerable<AIContent> contents)
    {
        var copy = message.Clone();
        (copy.Contents, copy.RawRepresentation) = ([.. contents], null);
        return copy;
    }
}
