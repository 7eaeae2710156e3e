namespace PromptGen.Values;

/// <summary>A text's characters as Python counts them, where a surrogate pair is one.</summary>
internal static class CodePoints
{
    public static int Count(string text)
    {
        var count = 0;
        for (var at = 0; at < text.Length; at += WidthAt(text, at))
            count++;

        return count;
    }

    public static IEnumerable<string> Of(string text)
    {
        for (var at = 0; at < text.Length; at += WidthAt(text, at))
            yield return text.Substring(at, WidthAt(text, at));
    }

    /// <summary>The start of a text, of at most so many characters.</summary>
    public static string Take(string text, int count) => text.Substring(0, Offset(text, count));

    /// <summary>The character at an index, from the end if that is negative, or null.</summary>
    public static string? At(string text, int index)
    {
        var position = index < 0 ? index + Count(text) : index;
        var at = position < 0 ? text.Length : Offset(text, position);
        return at < text.Length ? text.Substring(at, WidthAt(text, at)) : null;
    }

    public static int Compare(string left, string right)
    {
        var shared = Math.Min(left.Length, right.Length);
        for (var at = 0; at < shared; at++)
        {
            if (left[at] != right[at])
                return Rank(left[at]).CompareTo(Rank(right[at]));
        }

        return left.Length.CompareTo(right.Length);
    }

    // Surrogates stand for characters above all others, though some other units are greater.
    private static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;

    private static int Offset(string text, int count)
    {
        var at = 0;
        for (var passed = 0; passed < count && at < text.Length; passed++)
            at += WidthAt(text, at);

        return at;
    }

    private static int WidthAt(string text, int at) => char.IsSurrogatePair(text, at) ? 2 : 1;
}
