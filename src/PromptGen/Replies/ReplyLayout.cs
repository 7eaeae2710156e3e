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

        return at == origin || text[at - 1] is '\n' or '\r' || FollowsFence(text, start);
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
            || ReasoningTag.At(text, at) is { IsClosing: false };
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

    /// <summary>Whether brackets in a sentence could as well be a citation, an index, a check box or part of a type's name.</summary>
    public static bool MayBeProse(string text, Candidate candidate)
    {
        var before = SkipSpaceBack(text, candidate.Start);
        var isIntroduced = before > 0 && text[before - 1] is ':' or '：';
        if (candidate.Rank == Rank.Alone || isIntroduced || text[candidate.Start] != '[')
            return false;

        var inside = text.Substring(candidate.Start + 1, candidate.End - candidate.Start - 2);
        var followsWord =
            candidate.Start > 0 && text[candidate.Start - 1] is < '\x80' and var last && char.IsLetter(last);
        return inside.Length == 0 ? followsWord : inside.Trim().All(char.IsDigit);
    }

    public static int LineOf(string text, int position) => 1 + text.Take(position).Count(c => c == '\n');

    public static int SkipSpace(string text, int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        return at;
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
