using System.Text;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Editing;

/// <summary>One of the replacements that make up an edit.</summary>
internal sealed record Change(Span Span, string Text)
{
    public static Change Insert(SourceFile file, int offset, string text) => new(new Span(file, offset, 0), text);

    /// <summary>One edit that makes all the changes, which must not overlap. Insertions at one place keep their order.</summary>
    public static TextEdit Merge(IEnumerable<Change> changes)
    {
        var ordered = changes.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.Length).ToList();
        var (file, start) = (ordered[0].Span.File, ordered[0].Span.Start);
        var text = new StringBuilder();
        var end = start;
        foreach (var change in ordered)
        {
            text.Append(file.Text, end, change.Span.Start - end).Append(change.Text);
            end = change.Span.End;
        }

        return TextEdit.Replace(file.Between(start, end), text.ToString());
    }
}
