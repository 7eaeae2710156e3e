using System.Globalization;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Data;

/// <summary>
/// Makes a YAML scalar's value a text of its own that knows its places in the file. The value is the YAML parser's; only the
/// places are worked out here, by reading the value and its spelling side by side.
/// </summary>
internal sealed class ScalarExcerpt
{
    private const int LongestEscape = 10;

    private readonly string _written;
    private readonly int _end;
    private readonly char _style;
    private int _at;

    private ScalarExcerpt(Span span)
    {
        (_written, _at, _end) = (span.File.Text, span.Start, span.End);
        SkipAnchorAndTag();
        _style = _at < _end ? _written[_at] : ' ';
        if (_style is '|' or '>')
            _at = Math.Min(_end, span.File.LineEnd(_at) + 1);
        else if (_style is '"' or '\'')
            _at++;
    }

    public static SourceFile Of(DataScalar scalar)
    {
        var value = scalar.Text ?? "";
        var reader = new ScalarExcerpt(scalar.Span);
        var (starts, ends) = (new int[value.Length], new int[value.Length]);
        for (var i = 0; i < value.Length; i++)
            (starts[i], ends[i]) = reader.Next(value[i]);
        return new SourceFile(value, new Excerpt(scalar.Span, starts, ends));
    }

    private static bool IsLayout(char c) => c is ' ' or '\t' or '\n' or '\u0085' or '\u2028' or '\u2029';

    private void SkipAnchorAndTag()
    {
        while (_at < _end && _written[_at] is '&' or '!')
        {
            while (_at < _end && !IsLayout(_written[_at]))
                _at++;
            while (_at < _end && IsLayout(_written[_at]))
                _at++;
        }
    }

    /// <summary>Only layout is folded or dropped, so every other character of the value is the next such one that is written.</summary>
    private (int Start, int End) Next(char wanted)
    {
        while (_at < _end && Peek() is var skipped && IsLayout(skipped.Value) && !MayStandFor(skipped.Value, wanted))
            _at += skipped.Length;
        if (_at >= _end)
            return (_end, _end);

        var (start, (value, length)) = (_at, Peek());
        if (IsLayout(wanted) && !IsLayout(value))
            return (start, start);

        // One escape spells both halves of a surrogate pair.
        _at += char.IsHighSurrogate(wanted) && length == LongestEscape ? 0 : length;
        return (start, Math.Min(_end, start + length));
    }

    private static bool MayStandFor(char layout, char wanted) => layout == wanted || (layout, wanted) is ('\n', ' ');

    /// <summary>The next spelling. Its value is exact only for layout.</summary>
    private (char Value, int Length) Peek()
    {
        var first = _written[_at];
        if (_style == '\'' && first == '\'')
            return (first, 2);
        if (_style != '"' || first != '\\' || _at + 1 == _end)
            return (first, 1);

        return _written[_at + 1] switch
        {
            'x' => Hexadecimal(4),
            'u' => Hexadecimal(6),
            'U' => Hexadecimal(LongestEscape),
            'n' => ('\n', 2),
            't' => ('\t', 2),
            'N' => ('\u0085', 2),
            'L' => ('\u2028', 2),
            'P' => ('\u2029', 2),
            var other => (other, 2),
        };
    }

    private (char Value, int Length) Hexadecimal(int length)
    {
        var digits = _written.Substring(_at + 2, Math.Min(length, _end - _at) - 2);
        var isCharacter = ushort.TryParse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var code);
        return (isCharacter ? (char)code : '?', length);
    }
}
