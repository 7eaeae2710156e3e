namespace PromptGen.Replies;

/// <summary>Reads a reply in free text.</summary>
internal static class TextReply
{
    /// <returns>Null, or why the reply has no answer.</returns>
    public static ReplyFault? Read(string reply, out string answer)
    {
        var fault = OpeningReasoning.Remove(reply, out answer);
        if (answer.Length == reply.Length && EndOfLoneTag(reply) is { } end)
            answer = reply.Substring(ReplyLayout.SkipSpace(reply, end));

        return fault;
    }

    /// <summary>
    /// Some services put the opening tag in the prompt, so all before a closing tag that nothing opened is reasoning. A tag
    /// in code or in quotes is what the text is about.
    /// </summary>
    private static int? EndOfLoneTag(string reply)
    {
        for (var at = reply.IndexOf('<'); at >= 0; at = reply.IndexOf('<', at + 1))
        {
            if (ReasoningTag.At(reply, at) is not { } tag)
                continue;

            var isInCode = reply.Take(at).Count(character => character == '`') % 2 == 1;
            var isQuoted =
                at > 0 && tag.End < reply.Length && reply[at - 1] is '"' or '\'' && reply[tag.End] == reply[at - 1];
            return tag.IsClosing && !isInCode && !isQuoted ? tag.End : null;
        }

        return null;
    }
}
