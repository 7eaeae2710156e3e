using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Data;

/// <summary>
/// Makes a YAML scalar's value a text of its own that knows its places in the file. The value is the YAML parser's; only the
/// places are worked out here, by reading the value and its spelling side by side.
/// </summary>
internal sealed class ScalarExcerpt
{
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

    private (int Start, int End) Next(char wanted)
    {
        SkipLayoutBefore(wanted);
        var start = _at;
        if (_at == _end)
            return (start, start);

        if (IsEscape)
        {
            // One escape spells both halves of a surrogate pair, and a folded line break may stand before an escape.
            var length = EscapeLength;
            if (length == 10 && char.IsHighSurrogate(wanted))
                return (start, Math.Min(_end, start + length));
            _at += length;
        }
        else if (_style == '\'' && _written[_at] == '\'')
        {
            _at += 2;
        }
        else if (!IsLayout(wanted) || IsLayout(_written[_at]))
        {
            _at++;
        }

        _at = Math.Min(_at, _end);
        return (start, _at);
    }

    private bool IsEscape => _style == '"' && _at + 1 < _end && _written[_at] == '\\';

    private int EscapeLength =>
        _written[_at + 1] switch
        {
            'x' => 4,
            'u' => 6,
            'U' => 10,
            _ => 2,
        };

    /// <summary>Passes the indentation and line breaks that are no part of the value.</summary>
    private void SkipLayoutBefore(char wanted)
    {
        while (_at < _end)
        {
            var isFolded = wanted == ' ' && _written[_at] == '\n';
            if (IsEscape && _written[_at + 1] == '\n')
                _at += 2;
            else if (IsLayout(_written[_at]) && _written[_at] != wanted && !isFolded)
                _at++;
            else
                return;

            if (_style == '"' && _written[_at - 1] == '\n')
                SkipIndentation();
        }
    }

    private void SkipIndentation()
    {
        while (_at < _end && _written[_at] is ' ' or '\t')
            _at++;
    }
}
