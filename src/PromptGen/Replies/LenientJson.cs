using System.Globalization;
using System.Text;

namespace PromptGen.Replies;

internal enum JsonEnd
{
    Complete,
    Malformed,
    CutOff,
}

/// <summary>
/// Reads one value of JSON as models write it: with single quotes, bare keys, raw line breaks, Python's words, comments
/// and trailing commas. Each of those has only one meaning. No library reads them all without also guessing.
/// </summary>
/// <param name="text">The whole reply.</param>
/// <param name="start">Where the value starts.</param>
/// <param name="strict">Takes the value as standard JSON, if that is wanted.</param>
internal sealed class LenientJson(string text, int start, StringBuilder? strict = null)
{
    public const int MostDepth = 64;

    private static readonly (string Word, string Json)[] Words =
    [
        ("true", "true"),
        ("false", "false"),
        ("null", "null"),
        ("True", "true"),
        ("False", "false"),
        ("None", "null"),
    ];

    /// <summary>Just past the value, or at the fault.</summary>
    public int Position { get; private set; } = start;

    /// <summary>How many brackets are open at <see cref="Position"/>.</summary>
    public int Depth { get; private set; }

    /// <summary>Whether it has seen a key, or brackets or text as an item of a list. Prose in brackets has neither.</summary>
    public bool IsClearlyJson { get; private set; }

    public bool HasItems { get; private set; }

    /// <summary>What is wrong at <see cref="Position"/>, if the value is malformed.</summary>
    public string Problem { get; private set; } = "";

    private bool IsAtEnd => Position >= text.Length;

    private char Next => IsAtEnd ? '\0' : text[Position];

    public JsonEnd Read() =>
        ReadValue() ? JsonEnd.Complete
        : IsAtEnd ? JsonEnd.CutOff
        : JsonEnd.Malformed;

    /// <summary>Whether a text is a number exactly as JSON writes one.</summary>
    public static bool IsNumber(string candidate)
    {
        var reader = new LenientJson(candidate, 0);
        return reader.ReadNumber() && reader.IsAtEnd;
    }

    public static bool IsKeyPart(char c) => char.IsLetterOrDigit(c) || c is '_' or '$' or '-';

    /// <summary>The character that a backslash and one more stand for, or null.</summary>
    public static char? Unescaped(char c) =>
        "\"'\\/bfnrt".IndexOf(c) is >= 0 and var known ? "\"'\\/\b\f\n\r\t"[known] : null;

    private bool ReadValue() =>
        Next switch
        {
            '{' => ReadBrackets('}'),
            '[' => ReadBrackets(']'),
            '"' or '\'' => ReadString(isKey: false),
            '-' or (>= '0' and <= '9') => ReadNumber(),
            _ => ReadWord(),
        };

    private bool ReadBrackets(char close)
    {
        if (Depth == MostDepth)
            return Fail($"it is nested more than {MostDepth} deep");

        IsClearlyJson |= Depth > 0 && HasItems;
        Depth++;
        Copy();
        SkipSpace();
        while (Next != close)
        {
            var isText = Next is '"' or '\'';
            var isRead = close == '}' ? ReadMember() : ReadValue();
            if (!isRead)
                return false;

            HasItems = true;
            SkipSpace();
            if (Next == close)
                break;
            if (Next != ',')
                return Fail($"expected ',' or '{close}'");

            IsClearlyJson |= isText;
            Position++;
            SkipSpace();
            strict?.Append(Next == close ? "" : ",");
        }

        Depth--;
        Copy();
        return true;
    }

    private bool ReadMember()
    {
        var hasKey = Next is '"' or '\'' ? ReadString(isKey: true) : ReadBareKey();
        if (!hasKey)
            return false;

        SkipSpace();
        if (Next != ':')
            return Fail("expected ':'");

        IsClearlyJson = true;
        Copy();
        SkipSpace();
        return ReadValue();
    }

    private bool ReadBareKey()
    {
        var first = Position;
        while (IsKeyPart(Next))
            Position++;

        strict?.Append('"').Append(text, first, Position - first).Append('"');
        return Position > first || Fail("expected a name in quotes");
    }

    private bool ReadString(bool isKey)
    {
        var quote = text[Position++];
        var previous = ' ';
        var hasHalfCharacter = false;
        strict?.Append('"');
        while (!IsAtEnd && Next != quote)
        {
            var character = Next == '\\' ? ReadEscape() : text[Position++];
            if (character is not { } current)
                return Fail("a backslash starts no escape that JSON has; write it twice");

            hasHalfCharacter |= char.IsHighSurrogate(previous) != char.IsLowSurrogate(current);
            previous = current;
            WriteCharacter(current);
        }

        if (IsAtEnd)
            return false;

        Position++;
        strict?.Append('"');

        // System.Text.Json can look up no member of an object that has such a name.
        var isBroken = isKey && (hasHalfCharacter || char.IsHighSurrogate(previous));
        IsClearlyJson |= isBroken;
        return !isBroken || Fail("a name holds half of a character");
    }

    private char? ReadEscape()
    {
        Position++;
        if (Unescaped(Next) is { } known)
        {
            Position++;
            return known;
        }

        if (Next != 'u')
            return null;

        Position++;
        var code = 0;
        for (var digits = 0; digits < 4; digits++)
        {
            if (!Uri.IsHexDigit(Next))
                return null;
            code = (code * 16) + Uri.FromHex(text[Position++]);
        }

        return (char)code;
    }

    private void WriteCharacter(char character)
    {
        if (character is '"' or '\\')
            strict?.Append('\\').Append(character);
        else if (character < ' ' || char.IsSurrogate(character))
            strict?.Append("\\u").Append(((int)character).ToString("x4", CultureInfo.InvariantCulture));
        else
            strict?.Append(character);
    }

    private bool ReadNumber()
    {
        if (Next == '-')
            Copy();

        var isValid = Next == '0' ? Copy() : CopyDigits();
        if (isValid && Next == '.')
        {
            Copy();
            isValid = CopyDigits();
        }

        if (isValid && Next is 'e' or 'E')
        {
            Copy();
            if (Next is '+' or '-')
                Copy();
            isValid = CopyDigits();
        }

        return isValid || Fail("expected a digit");
    }

    private bool ReadWord()
    {
        var rest = text.AsSpan(Position);
        foreach (var (word, json) in Words)
        {
            if (rest.StartsWith(word.AsSpan(), StringComparison.Ordinal))
            {
                Position += word.Length;
                strict?.Append(json);
                return true;
            }

            if (word.AsSpan().StartsWith(rest, StringComparison.Ordinal))
                Position = text.Length;
        }

        return Fail("expected a value");
    }

    private void SkipSpace()
    {
        while (!IsAtEnd)
        {
            var closer = CommentCloser();
            if (closer is not null)
            {
                var end = text.IndexOf(closer, Position + 2, StringComparison.Ordinal);
                Position = end < 0 ? text.Length : end + closer.Length;
            }
            else if (char.IsWhiteSpace(Next))
            {
                Position++;
            }
            else
            {
                return;
            }
        }
    }

    private string? CommentCloser() =>
        Next != '/' || Position + 1 == text.Length
            ? null
            : text[Position + 1] switch
            {
                '/' => "\n",
                '*' => "*/",
                _ => null,
            };

    private bool CopyDigits()
    {
        var first = Position;
        while (Next is >= '0' and <= '9')
            Copy();
        return Position > first;
    }

    private bool Copy()
    {
        strict?.Append(Next);
        Position++;
        return true;
    }

    private bool Fail(string problem)
    {
        Problem = problem;
        return false;
    }
}
