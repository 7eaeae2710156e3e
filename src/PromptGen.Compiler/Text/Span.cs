namespace PromptGen.Compiler.Text;

/// <summary>A stretch of a file. The default value belongs to no file, and marks what the compiler made up.</summary>
internal readonly record struct Span(SourceFile File, int Start, int Length)
{
    public int End => Start + Length;

    public string Text => File.Text.Substring(Start, Length);

    public Span To(Span last) => File.Between(Start, Math.Max(End, last.End));

    /// <summary>The first place within this span where a text stands, or the whole span.</summary>
    public Span Find(string text) =>
        File?.Text.IndexOf(text, Start, Length, StringComparison.Ordinal) is >= 0 and int at
            ? new Span(File, at, text.Length)
            : this;

    public Place ToPlace()
    {
        var start = Math.Max(0, Math.Min(Start, File.Text.Length));
        var end = Math.Max(start, Math.Min(End, File.Text.Length));
        var (line, column) = File.Position(start);
        var (endLine, endColumn) = File.Position(end);
        return new Place(
            File.FullPath,
            File.SavedOffset(start),
            File.SavedOffset(end),
            line,
            column,
            endLine,
            endColumn
        );
    }
}

/// <summary>A span as plain, comparable data. Offsets count in the saved text; lines and columns start at zero.</summary>
internal sealed record Place(string Path, int Start, int End, int Line, int Column, int EndLine, int EndColumn);
