using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Text;

/// <summary>Searches in spans, and among them.</summary>
internal static class SpanSearch
{
    public static bool Has(this Span span, char wanted) => span.File.Text.IndexOf(wanted, span.Start, span.Length) >= 0;

    /// <summary>The matches in a span's text. <see cref="At"/> gives their places in the file.</summary>
    public static IEnumerable<Match> Matches(this Span span, Regex pattern) => pattern.Matches(span.Text).Cast<Match>();

    public static Span At(this Span span, Capture found) => new(span.File, span.Start + found.Index, found.Length);

    /// <summary>The span without the white space at its ends.</summary>
    public static Span Trim(this Span span)
    {
        var (text, start, end) = (span.File.Text, span.Start, span.End);
        while (start < end && char.IsWhiteSpace(text[start]))
            start++;
        while (end > start && char.IsWhiteSpace(text[end - 1]))
            end--;
        return span.File.Between(start, end);
    }

    /// <summary>The one of some spans, in order and apart, that holds an offset.</summary>
    public static Span? Around(this IReadOnlyList<Span> spans, int offset)
    {
        var (low, high) = (0, spans.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (spans[middle].End <= offset)
                low = middle + 1;
            else
                high = middle;
        }

        return low < spans.Count && spans[low].Start <= offset ? spans[low] : null;
    }
}
