using System.Collections;
using System.Globalization;
using System.Text;

namespace PromptGen.Values;

/// <summary>Prints values as JSON for a model to read. Unlike System.Text.Json's encoders, it leaves emoji and every script unescaped.</summary>
internal sealed class JsonPrinter
{
    public const int MostDepth = 64;
    private const int MostLength = 256 * 1024 * 1024;

    private readonly StringBuilder _text = new();
    private readonly int _indent;
    private readonly bool _spaced;

    private JsonPrinter(int indent, bool spaced)
    {
        _indent = Math.Min(indent, 10);
        _spaced = spaced;
    }

    /// <param name="value">A template value.</param>
    /// <param name="indent">Spaces for each level, or 0 for one line.</param>
    /// <param name="spaced">Whether a space follows commas and colons on one line, as in Python.</param>
    public static string Print(object? value, int indent, bool spaced = false)
    {
        var printer = new JsonPrinter(indent, spaced);
        printer.Write(value, 0);
        return printer._text.ToString();
    }

    private void Write(object? value, int depth)
    {
        if (depth > MostDepth || _text.Length > MostLength)
            throw new TemplateFaultException(
                $"a value printed as JSON refers to itself, is nested more than {MostDepth} deep or is too large"
            );

        switch (value)
        {
            case null:
            case double number when double.IsNaN(number) || double.IsInfinity(number):
                _text.Append("null");
                break;
            case bool or int or long or double or decimal or float or System.Numerics.BigInteger:
                _text.Append(ValuePrinter.Print(value));
                break;
            case RecordValue record:
                WriteAll('{', record.Members.Select(member => ((string?)member.Key, member.Value)), '}', depth);
                break;
            case IEnumerable items and not string:
                WriteAll('[', items.Cast<object?>().Select(item => ((string?)null, item)), ']', depth);
                break;
            default:
                WriteString(ValuePrinter.Print(value));
                break;
        }
    }

    private void WriteAll(char open, IEnumerable<(string? Name, object? Value)> entries, char close, int depth)
    {
        _text.Append(open);
        var any = false;
        foreach (var (name, value) in entries)
        {
            if (any)
                _text.Append(_spaced && _indent <= 0 ? ", " : ",");
            any = true;
            BreakLine(depth + 1);
            if (name is not null)
            {
                WriteString(name);
                _text.Append(_spaced || _indent > 0 ? ": " : ":");
            }

            Write(value, depth + 1);
        }

        if (any)
            BreakLine(depth);
        _text.Append(close);
    }

    private void BreakLine(int depth)
    {
        if (_indent > 0)
            _text.Append('\n').Append(' ', depth * _indent);
    }

    private void WriteString(string value)
    {
        _text.Append('"');
        for (var i = 0; i < value.Length; i++)
        {
            var c = value[i];
            var special = "\"\\\n\r\t\b\f".IndexOf(c);
            if (special >= 0)
                _text.Append('\\').Append("\"\\nrtbf"[special]);
            else if (char.IsSurrogatePair(value, i))
                _text.Append(c).Append(value[++i]);
            else if (c < ' ' || char.IsSurrogate(c))
                _text.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                _text.Append(c);
        }

        _text.Append('"');
    }
}
