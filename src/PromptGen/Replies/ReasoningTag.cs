namespace PromptGen.Replies;

/// <summary>A tag that opens or closes a model's reasoning, such as <c>&lt;think&gt;</c>.</summary>
internal readonly record struct ReasoningTag(string Name, bool IsClosing, int End)
{
    private const int LongestAttributes = 100;

    private static readonly string[] Names = ["thinking", "think", "reasoning", "thought", "scratchpad"];

    /// <summary>The tag that starts at a position, or null.</summary>
    public static ReasoningTag? At(string text, int start)
    {
        if (text[start] != '<' || start + 1 == text.Length)
            return null;

        var isClosing = text[start + 1] == '/';
        var nameStart = start + (isClosing ? 2 : 1);
        foreach (var name in Names)
        {
            if (!text.AsSpan(nameStart).StartsWith(name.AsSpan(), StringComparison.OrdinalIgnoreCase))
                continue;

            var rest = text.AsSpan(nameStart + name.Length);
            var close = rest.Slice(0, Math.Min(rest.Length, LongestAttributes)).IndexOfAny('>', '<', '\n');
            var isTag = close >= 0 && rest[close] == '>' && rest[0] is '>' or ' ';
            var isEmpty = isTag && close > 0 && rest[close - 1] == '/';
            return isTag && !isEmpty ? new ReasoningTag(name, isClosing, nameStart + name.Length + close + 1) : null;
        }

        return null;
    }

    public static bool ClosesWithin(string text, int start, int end)
    {
        for (var at = start; at < end; at++)
        {
            if (At(text, at) is { IsClosing: true })
                return true;
        }

        return false;
    }
}
