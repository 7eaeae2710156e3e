using System.Globalization;
using System.Text;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Data;

/// <summary>Reads JSON with the place of every value. Comments and trailing commas pass, as they do in Semantic Kernel and in replies.</summary>
internal sealed class JsonReader
{
    private readonly Span _span;
    private readonly Rule _rule;
    private readonly string _text;
    private int _at;

    private JsonReader(Span span, Rule rule)
    {
        _span = span;
        _rule = rule;
        _text = span.File.Text;
        _at = span.Start;
    }

    /// <exception cref="ProblemException">The text is not JSON. The problem has the given rule.</exception>
    public static DataNode Read(Span span, Rule rule)
    {
        var reader = new JsonReader(span, rule);
        var value = reader.ReadValue(0);
        return reader.Peek() is null ? value : throw reader.Expected("the end of the JSON");
    }

    /// <summary>Reads JSON that PromptGen or its host wrote.</summary>
    public static DataNode Read(string json, string name) =>
        Read(new SourceFile(name, name, json).Whole, Rule.FrontMatter);

    private char? Peek()
    {
        while (_at < _span.End)
        {
            var next = _at + 1 < _span.End ? _text[_at + 1] : ' ';
            if (_text[_at] == '/' && next is '/' or '*')
            {
                var close = next == '/' ? "\n" : "*/";
                _at = _text.IndexOf(close, _at + 2, _span.End - _at - 2, StringComparison.Ordinal) is >= 0 and var end
                    ? end + close.Length
                    : _span.End;
            }
            else if (char.IsWhiteSpace(_text[_at]))
            {
                _at++;
            }
            else
            {
                return _text[_at];
            }
        }

        return null;
    }

    private DataNode ReadValue(int depth)
    {
        var first = Peek();
        var start = _at;
        if (depth > Limits.Nesting * 4)
            throw new ProblemException(Problems.TooDeep(Since(start), "The JSON"));
        if (first == '"')
            return ReadString();
        if (first == '[')
        {
            var items = new List<DataNode>();
            ReadAll(']', () => items.Add(ReadValue(depth + 1)));
            return new DataList(items) { Span = Since(start) };
        }

        if (first == '{')
        {
            var entries = new List<DataEntry>();
            ReadAll('}', () => entries.Add(ReadEntry(depth)));
            return new DataMap(entries) { Span = Since(start) };
        }

        while (_at < _span.End && (char.IsLetterOrDigit(_text[_at]) || _text[_at] is '-' or '+' or '.'))
            _at++;

        var word = Since(start);
        var value = word.Text switch
        {
            "true" or "false" => new DataScalar(ScalarKind.Bool, word.Text) { Span = word },
            "null" => new DataScalar(ScalarKind.Null, "") { Span = word },
            _ => DataScalar.NumberOrText(word.Text, word),
        };
        _at = value.Kind == ScalarKind.String ? start : _at;
        return value.Kind == ScalarKind.String ? throw Expected("a value") : value;
    }

    private DataEntry ReadEntry(int depth)
    {
        var key = Peek() == '"' ? ReadString() : throw Expected("a name in double quotes");
        _at = Peek() == ':' ? _at + 1 : throw Expected("':'");
        return new DataEntry(key.Text!, key.Span, ReadValue(depth + 1));
    }

    private void ReadAll(char close, Action readOne)
    {
        for (_at++; Peek() != close; )
        {
            readOne();
            if (Peek() == ',')
                _at++;
            else if (Peek() != close)
                throw Expected($"',' or '{close}'");
        }

        _at++;
    }

    private DataScalar ReadString()
    {
        var start = _at++;
        var value = new StringBuilder();
        for (; _at < _span.End && _text[_at] is not ('"' or '\n'); _at++)
            value.Append(_text[_at] == '\\' ? ReadEscape() : _text[_at]);

        _at = _at < _span.End && _text[_at] == '"' ? _at + 1 : throw Expected("a closing quote");
        return new DataScalar(ScalarKind.String, value.ToString()) { Span = Since(start) };
    }

    private char ReadEscape()
    {
        if (++_at < _span.End && "\"\\/bfnrt".IndexOf(_text[_at]) is >= 0 and var known)
            return "\"\\/\b\f\n\r\t"[known];
        if (
            _at + 4 >= _span.End
            || _text[_at] != 'u'
            || !ushort.TryParse(
                _text.Substring(_at + 1, 4),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
        )
            throw Expected("an escape such as \\n or \\\\");

        _at += 4;
        return (char)code;
    }

    private Span Since(int start) => _span.File.Between(start, _at);

    private ProblemException Expected(string what) =>
        new(
            new Problem(
                _rule,
                new Span(_span.File, Math.Min(_at, _span.End), 1),
                $"This is not valid JSON: expected {what} here."
                    + (
                        _at < _span.End && OddCharacters.Describe(_text[_at]) is var (name, advice)
                            ? $" This is {name}. {advice}"
                            : ""
                    )
            )
        );
}
