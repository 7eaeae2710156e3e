using Microsoft.Extensions.AI;
using PromptGen.Parsing;

namespace PromptGen.Replies;

/// <summary>JSON that a prompt begins in a last assistant turn. Some services carry it on, and others start afresh.</summary>
internal static class Prefill
{
    /// <summary>The JSON that the messages leave open, or null.</summary>
    public static string? Of(IList<ChatMessage> messages)
    {
        var text = messages is [.., var last] && last.Role == ChatRole.Assistant ? last.Text : "";
        for (var at = text.IndexOfAny(['{', '[']); at >= 0; )
        {
            var json = LenientJson.ReadAt(text, at);
            if (json.End == JsonEnd.CutOff)
                return text.Substring(at);

            at = text.IndexOfAny(['{', '['], Math.Max(at + 1, json.Position));
        }

        return null;
    }

    /// <summary>The reply after the prefill if it carries that on, and else the reply alone.</summary>
    public static string Join(string? prefill, string reply)
    {
        if (prefill is null)
            return reply;

        // A reply that opens with a name is a continuation even if it is broken, and no part of it may pass for the whole.
        var joined = prefill + reply;
        var carriesOn =
            LenientJson.ReadAt(joined, 0).End == JsonEnd.Complete || reply.AsSpan().TrimStart() is ['"', ..];
        return carriesOn ? joined : reply;
    }
}
