using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Editing;

/// <summary>A change to a file's text as it was saved, in its own line endings.</summary>
internal sealed record TextEdit(string Path, int Start, int End, string Text)
{
    public static TextEdit Replace(Span span, string text)
    {
        var saved = span.File.Saved;
        var lineBreak = saved.IndexOf('\r') is >= 0 and var at
            ? at + 1 < saved.Length && saved[at + 1] == '\n'
                ? "\r\n"
                : "\r"
            : "\n";
        var place = span.ToPlace();
        return new TextEdit(place.Path, place.Start, place.End, text.Replace("\n", lineBreak));
    }

    public static TextEdit Insert(SourceFile file, int offset, string text) => Replace(new Span(file, offset, 0), text);

    public SourceFile ApplyTo(SourceFile file) =>
        new(file.Path, file.FullPath, file.Saved.Remove(Start, End - Start).Insert(Start, Text))
        {
            Syntax = file.Syntax,
        };
}
