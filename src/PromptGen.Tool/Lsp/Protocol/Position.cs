using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Lsp.Protocol;

/// <summary>A zero-based line, and a column in UTF-16 code units.</summary>
internal sealed record Position(int Line, int Character)
{
    /// <summary>The position of an offset in a text with any line ends.</summary>
    public static Position Of(string text, int offset)
    {
        var before = text[..offset].Replace("\r\n", "\n").Replace('\r', '\n');
        return new(before.AsSpan().Count('\n'), before.Length - before.LastIndexOf('\n') - 1);
    }

    /// <summary>Its offset in <see cref="SourceFile.Text"/>. One past the end of a line or of the file is at that end.</summary>
    public int OffsetIn(SourceFile file)
    {
        var start = 0;
        for (var line = 0; line < Line && start < file.Text.Length; line++)
            start = Math.Min(file.LineEnd(start) + 1, file.Text.Length);

        var byteOrderMark = Line == 0 ? file.SavedOffset(0) : 0;
        return start + Math.Clamp(Character - byteOrderMark, 0, file.LineEnd(start) - start);
    }
}

internal sealed record TextRange(Position Start, Position End)
{
    // On the first line the offset is the column, and unlike the column it counts a byte-order mark that the editor sent.
    public static TextRange Of(Place place) =>
        new(
            new(place.Line, place.Line == 0 ? place.Start : place.Column),
            new(place.EndLine, place.EndLine == 0 ? place.End : place.EndColumn)
        );

    public static TextRange Of(Span span) => Of(span.ToPlace());
}
