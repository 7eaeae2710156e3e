namespace PromptGen.Compiler.Text;

/// <summary>A file's text with <c>\n</c> line endings, and the way back to positions in the text as it was saved.</summary>
internal sealed class SourceFile
{
    private int[]? _lineStarts;
    private int[]? _savedLineStarts;

    /// <param name="path">The path from the prompt root, with forward slashes.</param>
    /// <param name="fullPath">The path that messages show.</param>
    /// <param name="saved">The decoded text.</param>
    public SourceFile(string path, string fullPath, string saved)
    {
        Path = path;
        FullPath = fullPath;
        Saved = saved;
        var text = saved.Length > 0 && saved[0] == '\uFEFF' ? saved.Substring(1) : saved;
        Text = text.IndexOf('\r') < 0 ? text : text.Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>A text that was decoded from a part of a file. Its line endings are data, and stay as they are.</summary>
    public SourceFile(string text, Excerpt excerpt)
    {
        (Path, FullPath) = (excerpt.Host.Path, excerpt.Host.FullPath);
        (Saved, Text, Excerpt) = (text, text, excerpt);
    }

    public Excerpt? Excerpt { get; }

    /// <summary>The file on disk that holds this text.</summary>
    public SourceFile Host => Excerpt?.Host ?? this;

    public string Path { get; }

    public string FullPath { get; }

    public string Saved { get; }

    public string Text { get; }

    /// <summary>The <c>PromptSyntax</c> that the project gives this file.</summary>
    public string? Syntax { get; init; }

    public FileFault Fault { get; init; }

    /// <summary>Why the file is <see cref="FileFault.Unreadable"/>, as a sentence, if the host knows.</summary>
    public string? FaultCause { get; init; }

    public Span Start => new(this, 0, 0);

    public Span Whole => new(this, 0, Text.Length);

    public Span Between(int start, int end) => new(this, start, end - start);

    /// <summary>The zero-based line and column of an offset.</summary>
    public (int Line, int Column) Position(int offset)
    {
        var starts = _lineStarts ??= LineStarts(Text);
        var found = Array.BinarySearch(starts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line, offset - starts[line]);
    }

    public int SavedOffset(int offset)
    {
        var (line, column) = Position(offset);
        return (_savedLineStarts ??= LineStarts(Saved))[line]
            + column
            + (line == 0 && Saved.StartsWith("\uFEFF", StringComparison.Ordinal) ? 1 : 0);
    }

    public int LineStart(int offset) => offset - Position(offset).Column;

    /// <summary>The offset of the line's break, or of the end of the text.</summary>
    public int LineEnd(int offset) => Text.IndexOf('\n', offset) is >= 0 and var end ? end : Text.Length;

    private static int[] LineStarts(string text)
    {
        var starts = new List<int> { 0 };
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.Length || text[i + 1] != '\n')))
                starts.Add(i + 1);
        }

        return [.. starts];
    }
}

/// <summary>What the host found wrong with a file before it had text.</summary>
internal enum FileFault
{
    None,
    Unreadable,
    NotUnicode,
    TooLarge,
}
