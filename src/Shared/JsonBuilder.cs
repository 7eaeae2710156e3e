using System.Globalization;
using System.Text;

#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Lays out JSON text. Unlike System.Text.Json's encoders, it leaves emoji and every script unescaped.</summary>
/// <param name="indent">Spaces for each level, or 0 for one line.</param>
internal sealed class JsonBuilder(int indent)
{
    private readonly StringBuilder _text = new();
    private bool _isAtFirstItem;

    /// <summary>Whether a space follows commas and colons on one line, as in Python.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>Whether a line feed is the only control character with a short escape, so that a tab is <c>\u0009</c>.</summary>
    public bool EscapesControlsByNumber { get; init; }

    public int Depth { get; private set; }

    public int Length => _text.Length;

    public void Open(char bracket)
    {
        _text.Append(bracket);
        Depth++;
        _isAtFirstItem = true;
    }

    public void Close(char bracket)
    {
        Depth--;
        if (!_isAtFirstItem)
            BreakLine();
        _text.Append(bracket);
        _isAtFirstItem = false;
    }

    public void StartItem()
    {
        if (!_isAtFirstItem)
            _text.Append(IsSpaced && indent <= 0 ? ", " : ",");
        _isAtFirstItem = false;
        BreakLine();
    }

    public void StartMember(string name)
    {
        StartItem();
        WriteString(name);
        _text.Append(IsSpaced || indent > 0 ? ": " : ":");
    }

    /// <summary>Writes a number, a bool or null, which is already spelled as JSON.</summary>
    public void WriteLiteral(string literal) => _text.Append(literal);

    public void WriteString(string value)
    {
        _text.Append('"');
        for (var i = 0; i < value.Length; i++)
        {
            var c = value[i];
            if (ShortEscape(c) is { } escape)
                _text.Append(escape);
            else if (char.IsSurrogatePair(value, i))
                _text.Append(c).Append(value[++i]);
            else if (c < ' ' || char.IsSurrogate(c))
                _text.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                _text.Append(c);
        }

        _text.Append('"');
    }

    public override string ToString() => _text.ToString();

    private string? ShortEscape(char c) =>
        c switch
        {
            '"' => "\\\"",
            '\\' => "\\\\",
            '\n' => "\\n",
            _ when EscapesControlsByNumber => null,
            '\r' => "\\r",
            '\t' => "\\t",
            '\b' => "\\b",
            '\f' => "\\f",
            _ => null,
        };

    private void BreakLine()
    {
        if (indent > 0)
            _text.Append('\n').Append(' ', Depth * indent);
    }
}
