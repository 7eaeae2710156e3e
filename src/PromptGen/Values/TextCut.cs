using System.Globalization;

namespace PromptGen.Values;

internal static class TextCut
{
    /// <summary>The longest start of a text that fits a length and ends between two characters as a reader sees them.</summary>
    public static string Before(string text, int length)
    {
        if (length >= text.Length)
            return text;
        if (length <= 0)
            return "";

        // No character spans an ASCII letter or space followed by ASCII, so the search can start at the last such pair.
        var start = length;
        while (start > 0 && !(text[start - 1] is >= ' ' and < '\x7f' && text[start] < '\x7f'))
            start--;

        var end = start;
        var elements = StringInfo.GetTextElementEnumerator(text, start);
        while (elements.MoveNext() && end + elements.GetTextElement().Length <= length)
            end += elements.GetTextElement().Length;

        return text.Substring(0, end);
    }

    /// <summary>The longest end of a text that fits a length, and starts between two such characters.</summary>
    public static string After(string text, int length)
    {
        var earliest = Math.Max(0, text.Length - length);
        var start = Before(text, earliest).Length;
        return text.Substring(start == earliest ? start : start + StringInfo.GetNextTextElement(text, start).Length);
    }
}
