using PromptGen.Parsing;
using PromptGen.Replies;

namespace PromptGen.Streaming;

/// <summary>
/// Finds JSON that opens a reply or follows its reasoning. JSON after prose is passed over: until the reply ends, a lone
/// closing tag may yet show that all of it was reasoning.
/// </summary>
/// <param name="reply">The text so far.</param>
internal sealed class AnswerStart(GrowingText reply)
{
    private const int LongestTag = 128;

    /// <summary>Each check reads the reply from its start, so their number is limited to keep the work linear.</summary>
    private int _checksLeft = 8;

    /// <summary>Where the last closing tag ended, or null once a bracket has followed it.</summary>
    private int? _origin = 0;
    private int _tagStart = -LongestTag;

    /// <summary>Whether the answer starts with the reply's last character.</summary>
    public bool IsAtLast()
    {
        var at = reply.Length - 1;
        switch (reply[at])
        {
            case '<':
                _tagStart = at;
                return false;
            case '>' when at - _tagStart < LongestTag:
                if (ReasoningTag.At(reply.Slice(_tagStart, at + 1), 0) is { IsClosing: true })
                    _origin = at + 1;
                _tagStart = -LongestTag;
                return false;
            case '{' or '[' when _origin is { } origin:
                _origin = null;
                return IsFrame(reply.Slice(origin, at)) && IsClear(origin);
            default:
                return false;
        }
    }

    private static bool IsFrame(string lead) =>
        lead.TrimStart('\uFEFF').Trim().ToLowerInvariant() is "" or "```" or "```json" or "<answer>";

    private bool IsClear(int origin)
    {
        _checksLeft--;
        return _checksLeft >= 0 && ReplyScanner.LeavesNothingOpen(reply.Slice(0, origin));
    }
}
