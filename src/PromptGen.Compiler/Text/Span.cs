namespace PromptGen.Compiler.Text;

/// <summary>A stretch of a file. The default value belongs to no file, and marks what the compiler made up.</summary>
internal readonly record struct Span(SourceFile File, int Start, int Length)
{
    public int End => Start + Length;

    public string Text => File.Text.Substring(Start, Length);

    /// <summary>Where it is written, which differs for a text that was decoded from a part of a file.</summary>
    public Span InHost => File?.Excerpt?.Locate(Start, End) ?? this;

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
        if (File.Excerpt is { } excerpt)
            return excerpt.Locate(start, end).ToPlace();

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
