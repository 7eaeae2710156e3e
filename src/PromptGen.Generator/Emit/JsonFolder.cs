using System.Text;

namespace PromptGen.Generator.Emit;

/// <summary>Breaks compact JSON into lines. It adds and drops no character: the lines' texts, joined, are the JSON again.</summary>
internal sealed class JsonFolder
{
    private const int Width = 88;
    private const int IndentStep = 2;
    private const int MostIndent = 16;

    private readonly string _json;
    private readonly List<FoldedLine> _lines = [];
    private readonly StringBuilder _line = new();
    private int _indent;

    private JsonFolder(string json) => _json = json;

    /// <summary>No line's text starts with a space, so indentation can be told from content.</summary>
    public static IReadOnlyList<FoldedLine> Fold(string json)
    {
        var folder = new JsonFolder(json);
        folder.WriteEntry(0, json.Length, indent: 0);
        folder.StartLine(0);
        return folder._lines;
    }

    /// <summary>An entry is an item or a member, with its name and the comma after it.</summary>
    private void WriteEntry(int start, int end, int indent)
    {
        if (indent + end - start <= Width)
        {
            WritePiece(start, end, indent);
            return;
        }

        StartLine(indent);
        var bracket = FindBracket(start, end);
        if (bracket < end)
            WriteContainer(start, bracket, end, indent);
        else
            WriteWords(start, end, Deeper(indent));
        StartLine(indent);
    }

    private void WriteContainer(int start, int bracket, int end, int indent)
    {
        var close = _json[end - 1] == ',' ? end - 2 : end - 1;
        var next = bracket + 1;
        _line.Append(_json, start, next - start);
        StartLine(Deeper(indent));
        while (next < close)
        {
            var entryEnd = FindEntryEnd(next, close);
            WriteEntry(next, entryEnd, Deeper(indent));
            next = entryEnd;
        }

        StartLine(indent);
        _line.Append(_json, close, end - close);
    }

    private void WriteWords(int start, int end, int indent)
    {
        var word = start;
        for (var i = start + 1; i <= end; i++)
        {
            if (i < end && (_json[i - 1] != ' ' || _json[i] == ' '))
                continue;

            WritePiece(word, i, indent);
            word = i;
        }
    }

    private void WritePiece(int start, int end, int indent)
    {
        if (_line.Length > 0 && _indent + _line.Length + end - start > Width)
            StartLine(indent);
        _line.Append(_json, start, end - start);
    }

    private void StartLine(int indent)
    {
        if (_line.Length > 0)
            _lines.Add(new FoldedLine(_indent, _line.ToString()));
        _line.Clear();
        _indent = indent;
    }

    private int FindBracket(int start, int end)
    {
        var at = start;
        while (at < end && _json[at] is not ('{' or '['))
            at = SkipToken(at);
        return at;
    }

    private int FindEntryEnd(int start, int end)
    {
        var depth = 0;
        for (var at = start; at < end; at = SkipToken(at))
        {
            if (_json[at] is '{' or '[')
                depth++;
            else if (_json[at] is '}' or ']')
                depth--;
            else if (_json[at] == ',' && depth == 0)
                return at + 1;
        }

        return end;
    }

    /// <summary>Steps over a whole string, or else over one character.</summary>
    private int SkipToken(int start)
    {
        var at = start + 1;
        if (_json[start] != '"')
            return at;

        while (_json[at] != '"')
            at += _json[at] == '\\' ? 2 : 1;
        return at + 1;
    }

    private static int Deeper(int indent) => Math.Min(indent + IndentStep, MostIndent);
}

internal sealed record FoldedLine(int Indent, string Text)
{
    public string Margin => new(' ', Indent);
}
