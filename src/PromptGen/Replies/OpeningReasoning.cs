namespace PromptGen.Replies;

/// <summary>Takes away the reasoning that opens a reply in free text, as that arrives. A tag further on may be what the text is about.</summary>
internal sealed class OpeningReasoning
{
    private const int LongestTag = 120;

    private string _held = "";
    private string? _openTag;
    private bool _hasSeenAny;
    private bool _isPast;

    /// <returns>Null, or why the reply has no answer.</returns>
    public static ReplyFault? Remove(string reply, out string answer)
    {
        var reasoning = new OpeningReasoning();
        var passed = reasoning.Pass(reply);
        answer = reasoning._isPast ? passed : reasoning._held;
        return reasoning._openTag is null
            ? null
            : new ReplyFault(PromptOutputReason.CutOff, "it ends within its reasoning");
    }

    /// <summary>What is now known to be part of the answer.</summary>
    public string Pass(string piece)
    {
        if (_isPast)
            return piece;

        _held += piece;
        var at = SkipReasoning();
        var first = ReplyLayout.SkipSpace(_held, at);
        _isPast = _openTag is null && first < _held.Length && !MayBecomeTag(first);

        // The white space after reasoning goes with it.
        var kept =
            _openTag is not null ? Math.Max(at, _held.Length - LongestTag)
            : _hasSeenAny ? first
            : 0;
        _held = _held.Substring(kept);
        return _isPast ? _held : "";
    }

    /// <returns>The end of the last tag.</returns>
    private int SkipReasoning()
    {
        var end = 0;
        for (var at = 0; at < _held.Length; at++)
        {
            var tag = ReasoningTag.At(_held, at);
            var counts = _openTag is null
                ? tag is { IsClosing: false }
                : tag is { IsClosing: true } && tag.Value.Name == _openTag;
            if (counts)
            {
                (_openTag, _hasSeenAny) = (_openTag is null ? tag!.Value.Name : null, true);
                end = tag!.Value.End;
                at = end - 1;
            }
            else if (_openTag is null && !char.IsWhiteSpace(_held[at]))
            {
                break;
            }
        }

        return end;
    }

    private bool MayBecomeTag(int at) =>
        _held[at] == '<' && _held.Length - at < LongestTag && _held.IndexOfAny(['>', '\n'], at) < 0;
}
