namespace PromptGen.Replies;

/// <summary>Says what stands around a stretch of a reply.</summary>
internal static class ReplyLayout
{
    private const string Fence = "```";
    private const int LongestFenceLabel = 12;

    /// <param name="text">The reply.</param>
    /// <param name="start">Where the stretch starts.</param>
    /// <param name="origin">Where the last reasoning ended, which counts as the start of a line.</param>
    public static bool StartsAlone(string text, int start, int origin)
    {
        var at = start;
        while (at > origin && IsPadding(text[at - 1]))
            at--;

        return at == origin || text[at - 1] is '\n' or '\r' || FollowsFence(text, start) || FollowsTag(text, at);
    }

    public static bool EndsAlone(string text, int end)
    {
        // A comma must not hide that several values follow each other.
        var at = end < text.Length && text[end] is ',' or ';' or '.' ? end + 1 : end;
        while (at < text.Length && IsPadding(text[at]) && !IsFence(text, at))
            at++;

        return at == text.Length
            || text[at] is '\n' or '\r'
            || IsFence(text, at)
            || string.CompareOrdinal(text, at, "</", 0, 2) == 0
            || string.CompareOrdinal(text, at, "<|", 0, 2) == 0
            || ReasoningTag.At(text, at) is not null;
    }

    /// <summary>Whether a comma and another value follow, as they do within a list.</summary>
    public static bool IsFollowedByItem(string text, int end)
    {
        var comma = SkipSpace(text, end);
        var next = comma < text.Length && text[comma] == ',' ? SkipSpace(text, comma + 1) : text.Length;
        return next < text.Length && text[next] is '{' or '[' or '"' or '\'' or '-' or (>= '0' and <= '9');
    }

    public static bool FollowsFence(string text, int start)
    {
        var at = SkipSpaceBack(text, start);
        var limit = Math.Max(0, at - LongestFenceLabel);
        while (at > limit && char.IsLetterOrDigit(text[at - 1]))
            at--;

        return at >= Fence.Length && IsFence(text, at - Fence.Length);
    }

    public static bool IsFence(string text, int at) => string.CompareOrdinal(text, at, Fence, 0, Fence.Length) == 0;

    /// <summary>Whether more members or text follow a value, so that a stray bracket or quote must have ended it early.</summary>
    public static bool GoesOn(string text, int start, int end)
    {
        if (end < text.Length && text[end] == '"')
            return start == 0 || text[start - 1] != '"';

        var comma = SkipSpace(text, end);
        var name = comma < text.Length && text[comma] == ',' ? SkipSpace(text, comma + 1) : text.Length;
        if (name == text.Length || text[name] is not ('"' or '\''))
            return false;

        var close = text.IndexOf(text[name], name + 1);
        var colon = close < 0 ? text.Length : SkipSpace(text, close + 1);
        return colon < text.Length && text[colon] == ':';
    }

    /// <summary>Whether brackets in a sentence could as well be a citation, an index, a check box or a piece of code.</summary>
    public static bool MayBeProse(string text, Candidate candidate)
    {
        var before = SkipSpaceBack(text, candidate.Start);
        var isIntroduced = before > 0 && text[before - 1] is ':' or '：';
        if (candidate.Rank == Rank.Alone || isIntroduced)
            return false;

        var inside = text.Substring(candidate.Start + 1, candidate.End - candidate.Start - 2);
        if (text[candidate.Start] == '{')
            return inside.Trim().Length == 0;

        var previous = candidate.Start > 0 ? text[candidate.Start - 1] : ' ';
        var followsName = previous < '\x80' && (char.IsLetterOrDigit(previous) || previous is ')' or ']');
        return followsName || (inside.Length > 0 && inside.Trim().All(char.IsDigit));
    }

    /// <summary>Whether brackets stand within inline code that is more than a value, as in <c>`catch {}`</c>.</summary>
    public static bool IsPartOfCode(string text, Candidate candidate)
    {
        const int LongestCode = 200;
        char[] stops = ['`', '\n'];
        var open =
            candidate.Start == 0
                ? -1
                : text.LastIndexOfAny(stops, candidate.Start - 1, Math.Min(candidate.Start, LongestCode));
        var close = text.IndexOfAny(stops, candidate.End, Math.Min(text.Length - candidate.End, LongestCode));
        if (open < 0 || close < 0 || text[open] != '`' || text[close] != '`')
            return false;

        // Between two spans of code, the marks on both sides face away.
        var isWithin =
            (open == 0 || text[open - 1] is ' ' or '\n' or '(') && text[open + 1] != ' ' && text[close - 1] != ' ';
        return isWithin && (close - open - 1 > candidate.End - candidate.Start || MayBeProse(text, candidate));
    }

    /// <summary>Whether a value is the last thing on its line, as after "Final answer:", and no citation.</summary>
    public static bool ConcludesLine(string text, Candidate candidate)
    {
        var after = SkipSpace(text, candidate.End);
        var endsLine = after == text.Length || text.IndexOf('\n', candidate.End, after - candidate.End) >= 0;
        return endsLine && !MayBeProse(text, candidate);
    }

    public static int LineOf(string text, int position) => 1 + text.Take(position).Count(c => c == '\n');

    public static int SkipSpace(string text, int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        return at;
    }

    /// <summary>Whether markup such as <c>&lt;answer&gt;</c>, <c>&lt;|message|&gt;</c> or <c>[/THINK]</c> ends just before a position.</summary>
    private static bool FollowsTag(string text, int end)
    {
        const int LongestTag = 24;
        var open =
            text[end - 1] == '>' ? "<"
            : text[end - 1] == ']' ? "[/"
            : null;
        var start = open is null
            ? -1
            : text.LastIndexOf(open, end - 1, Math.Min(end, LongestTag), StringComparison.Ordinal);
        return start >= 0 && text.IndexOf(' ', start, end - start) < 0;
    }

    private static int SkipSpaceBack(string text, int at)
    {
        while (at > 0 && char.IsWhiteSpace(text[at - 1]))
            at--;
        return at;
    }

    /// <summary>Space within a line, and Markdown's marks for code and bold text.</summary>
    private static bool IsPadding(char c) =>
        c is '`' or '*' or '\uFEFF' or '\u200B' || (char.IsWhiteSpace(c) && c is not ('\n' or '\r'));
}
