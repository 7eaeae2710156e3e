using System.Text;
using PromptGen.Compiler.Editing;

namespace PromptGen.Tool.Renaming;

/// <summary>The move and the edits of one file, or the move and the new target of one link. Text is written back in the encoding that it was read in.</summary>
internal sealed class FileChange
{
    private readonly Lazy<(byte[] Bytes, Encoding Encoding, int Mark)> _saved;
    private readonly string? _openText;

    public FileChange(string path, string? openText)
    {
        _openText = openText;
        From = To = path;
        _saved = new(() =>
        {
            var bytes = File.ReadAllBytes(path);
            var marked = Array.Find(
                [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode],
                encoding => bytes.AsSpan().StartsWith(encoding.Preamble)
            );

            // Latin-1 maps each byte to one character and back, so a legacy code page survives.
            return (
                bytes,
                marked ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1),
                marked?.Preamble.Length ?? 0
            );
        });
    }

    /// <summary>The full path, with no link among its folders.</summary>
    public string From { get; }

    public string To { get; set; }

    public HashSet<TextEdit> Edits { get; } = [];

    /// <summary>For a link that would otherwise lead elsewhere: what it must hold.</summary>
    public string? NewLinkTarget { get; set; }

    public bool IsMoved => From != To;

    public bool IsEdited => Edits.Count > 0 && NewText != OldText;

    public string OldText => _openText ?? _saved.Value.Encoding.GetString(_saved.Value.Bytes.AsSpan(_saved.Value.Mark));

    public string NewText
    {
        get
        {
            var (old, text, at) = (OldText, new StringBuilder(), 0);
            foreach (var edit in OuterEdits())
            {
                text.Append(old, at, edit.Start - at).Append(edit.Text);
                at = edit.End;
            }

            return text.Append(old, at, old.Length - at).ToString();
        }
    }

    /// <summary>The edits in order. One that lies within another is part of it, and is left out.</summary>
    public IEnumerable<TextEdit> OuterEdits()
    {
        var at = 0;
        var ordered = Edits
            .OrderBy(edit => edit.Start)
            .ThenByDescending(edit => edit.Start == edit.End ? int.MaxValue : edit.End);
        foreach (var edit in ordered.Where(edit => edit.Start >= at))
        {
            yield return edit;
            at = edit.End;
        }
    }

    public byte[] NewBytes()
    {
        var (bytes, encoding, mark) = _saved.Value;
        return encoding.GetString(encoding.GetBytes(NewText)) == NewText
            ? [.. bytes.AsSpan(0, mark), .. encoding.GetBytes(NewText)]
            : throw new ToolException(
                ExitCode.Prompts,
                $"'{From}' is in a legacy encoding that cannot hold the new text. Save it as UTF-8."
            );
    }
}
