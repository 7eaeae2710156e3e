using System.Text;
using System.Text.RegularExpressions;

namespace PromptGen.Tool.Importing;

internal static class Placeholders
{
    /// <summary>Divides a text at a pattern's matches. Literal text that stands together comes as one segment.</summary>
    public static List<Segment> Split(string text, Regex pattern, Func<Match, Segment> read)
    {
        var segments = new List<Segment>();
        var literal = new StringBuilder();
        var from = 0;
        foreach (Match match in pattern.Matches(text))
        {
            literal.Append(text, from, match.Index - from);
            from = match.Index + match.Length;
            var segment = read(match);
            if (segment.IsInput)
            {
                segments.AddRange([new Segment(literal.ToString()), segment]);
                literal.Clear();
            }
            else
            {
                literal.Append(segment.Text);
            }
        }

        segments.Add(new Segment(literal.Append(text, from, text.Length - from).ToString()));
        return segments.FindAll(segment => segment.Text.Length > 0);
    }
}
