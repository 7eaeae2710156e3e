using PromptGen.Replies;

namespace PromptGen.Streaming;

/// <summary>Reads what <see cref="LenientJson"/> reads, but a character at a time, and looks at none twice.</summary>
/// <param name="reply">The text so far. Its last character is the one to read.</param>
internal sealed class RawParser(GrowingText reply)
{
    private readonly Stack<RawValue> _open = [];
    private Expected _expected = Expected.Value;
    private Comment _comment;
    private GrowingText _key = new();
    private QuotedText? _quoted;

    private enum Expected
    {
        Value,
        Key,
        RestOfQuotedKey,
        RestOfBareKey,
        Colon,
        RestOfText,
        RestOfWord,
        Comma,
        Nothing,
    }

    private enum Comment
    {
        None,
        AfterSlash,
        Line,
        Block,
        BlockAfterStar,
    }

    public RawValue? Root { get; private set; }

    /// <summary>Whether the value has ended, or has turned out not to be JSON.</summary>
    public bool IsOver => _expected == Expected.Nothing;

    public void Read(char next) =>
        _expected = _expected switch
        {
            Expected.RestOfText or Expected.RestOfQuotedKey => ReadQuoted(next),
            Expected.RestOfBareKey => ReadBareKey(next),
            Expected.RestOfWord => ReadWord(next),
            _ => ReadBetween(_expected, next),
        };

    private Expected ReadQuoted(char next) =>
        _quoted!.Read(next) switch
        {
            JsonEnd.CutOff => _expected,
            JsonEnd.Malformed => Expected.Nothing,
            _ => _expected == Expected.RestOfText ? Close(reply.Length) : Expected.Colon,
        };

    private Expected ReadBareKey(char next)
    {
        if (!LenientJson.IsKeyPart(next))
            return ReadBetween(Expected.Colon, next);

        _key.Append(next);
        return Expected.RestOfBareKey;
    }

    private Expected ReadWord(char next) =>
        IsWordPart(next) ? Expected.RestOfWord : ReadBetween(Close(reply.Length - 1), next);

    private static bool IsWordPart(char next) => char.IsLetterOrDigit(next) || next is '-' or '+' or '.';

    private Expected ReadBetween(Expected expected, char next)
    {
        if (_comment != Comment.None || next == '/')
            return ReadComment(next) ? expected : Expected.Nothing;
        if (char.IsWhiteSpace(next))
            return expected;

        var isInObject = _open.Count > 0 && _open.Peek().Kind == RawKind.Object;
        var mayClose = expected is Expected.Comma or Expected.Key || (expected == Expected.Value && !isInObject);
        if (mayClose && _open.Count > 0 && next == (isInObject ? '}' : ']'))
            return Close(reply.Length);

        return (expected, next) switch
        {
            (Expected.Value, _) => StartValue(next, isInObject ? _key.ToString() : ""),
            (Expected.Key, _) => StartKey(next),
            (Expected.Colon, ':') => Expected.Value,
            (Expected.Comma, ',') => isInObject ? Expected.Key : Expected.Value,
            _ => Expected.Nothing,
        };
    }

    /// <returns>False for a slash that starts no comment.</returns>
    private bool ReadComment(char next)
    {
        var isValid = _comment != Comment.AfterSlash || next is '/' or '*';
        _comment = (_comment, next) switch
        {
            (Comment.None, _) => Comment.AfterSlash,
            (Comment.AfterSlash, '*') => Comment.Block,
            (Comment.Line, '\n') or (Comment.BlockAfterStar, '/') => Comment.None,
            (Comment.AfterSlash or Comment.Line, _) => Comment.Line,
            (_, '*') => Comment.BlockAfterStar,
            _ => Comment.Block,
        };
        return isValid;
    }

    private Expected StartKey(char next)
    {
        _key = new GrowingText();
        if (next is not ('"' or '\''))
            return LenientJson.IsKeyPart(next) ? ReadBareKey(next) : Expected.Nothing;

        _quoted = new QuotedText(next, _key);
        return Expected.RestOfQuotedKey;
    }

    private Expected StartValue(char next, string name)
    {
        var (kind, expected) = next switch
        {
            '{' => (RawKind.Object, Expected.Key),
            '[' => (RawKind.Array, Expected.Value),
            '"' or '\'' => (RawKind.Text, Expected.RestOfText),
            _ => (RawKind.Word, IsWordPart(next) ? Expected.RestOfWord : Expected.Nothing),
        };
        if (kind is RawKind.Object or RawKind.Array && _open.Count == LenientJson.MostDepth)
            return Expected.Nothing;

        var value = new RawValue(kind, name, reply);
        if (kind == RawKind.Text)
            _quoted = new QuotedText(next, value.Text);
        if (_open.Count > 0)
            _open.Peek().Children.Add(value);

        Root ??= value;
        _open.Push(value);
        return expected;
    }

    private Expected Close(int end)
    {
        _open.Pop().EndAt(end);
        return _open.Count == 0 ? Expected.Nothing : Expected.Comma;
    }
}
