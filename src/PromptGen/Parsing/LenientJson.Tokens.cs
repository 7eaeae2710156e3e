namespace PromptGen.Parsing;

// The tokens that a piece can end in the middle of: strings, bare names, numbers, words and comments.
internal sealed partial class LenientJson
{
    private const string BadEscape = "a backslash starts no escape that JSON has; write it twice";

    private RawKind _stringKind;
    private char _quote;
    private char _lastOfName;
    private bool _nameHasHalf;
    private int _code;
    private int _missingDigits;
    private NumberPart _number;
    private (string Written, string Json) _word;
    private int _lettersRead;
    private Comment _comment;

    private enum Comment
    {
        None,
        AfterSlash,
        Line,
        Block,
        BlockAfterStar,
    }

    /// <summary>The character that a backslash and one more stand for, or null.</summary>
    private static char? Unescaped(char c) =>
        "\"'\\/bfnrt".IndexOf(c) is >= 0 and var known ? "\"'\\/\b\f\n\r\t"[known] : null;

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c is '_' or '$' or '-';

    // Otherwise only the next character shows that a number or a word has ended, or that a slash starts no comment.
    private void ReadEndOfText()
    {
        var isWholeWord = _expected == Expected.RestOfWord && _lettersRead == _word.Written.Length;
        var isWholeNumber = _expected == Expected.RestOfNumber && JsonNumber.MayEndAt(_number);
        if (isWholeWord || isWholeNumber || _comment == Comment.AfterSlash)
            Step(" ".AsSpan());
    }

    private int StartName(char next)
    {
        if (next is '"' or '\'')
            return StartString(RawKind.Name, next);
        if (!IsNamePart(next))
            return FailExpectation();

        sink?.Start(RawKind.Name);
        return Expect(Expected.RestOfBareName, taken: 0);
    }

    private int ReadBareName(ReadOnlySpan<char> rest)
    {
        if (IsNamePart(rest[0]))
        {
            sink?.Add(rest.Slice(0, 1));
            return 1;
        }

        sink?.Close(RawKind.Name);
        return Expect(Expected.Colon, taken: 0);
    }

    private int StartString(RawKind kind, char quote)
    {
        (_stringKind, _quote, _lastOfName) = (kind, quote, ' ');
        sink?.Start(kind);
        return Expect(Expected.RestOfString, taken: 1);
    }

    private int ReadString(ReadOnlySpan<char> rest)
    {
        var special = rest.IndexOfAny(_quote, '\\');
        AddToString(special < 0 ? rest : rest.Slice(0, special));
        if (special < 0)
            return rest.Length;
        if (rest[special] == '\\')
            return Expect(Expected.Escape, special + 1);

        return _stringKind == RawKind.Text ? CloseValue(RawKind.Text, special + 1) : CloseName(special + 1);
    }

    private void AddToString(ReadOnlySpan<char> characters)
    {
        sink?.Add(characters);
        if (_stringKind != RawKind.Name)
            return;

        foreach (var character in characters)
        {
            _nameHasHalf |= char.IsHighSurrogate(_lastOfName) != char.IsLowSurrogate(character);
            _lastOfName = character;
        }
    }

    // System.Text.Json can look up no member of an object that has half a character in a name.
    private int CloseName(int taken)
    {
        var isBroken = _nameHasHalf || char.IsHighSurrogate(_lastOfName);
        IsClearlyJson |= isBroken;
        sink?.Close(RawKind.Name);
        return Expect(isBroken ? Expected.NothingAfterBrokenName : Expected.Colon, taken);
    }

    private int ReadEscape(char next)
    {
        if (Unescaped(next) is { } meant)
            return CloseEscape(meant);

        (_code, _missingDigits) = (0, 4);
        return next == 'u' ? Expect(Expected.HexDigit, taken: 1) : Fail(BadEscape);
    }

    private int ReadHexDigit(char next)
    {
        if (!Uri.IsHexDigit(next))
            return Fail(BadEscape);

        (_code, _missingDigits) = ((_code * 16) + Uri.FromHex(next), _missingDigits - 1);
        return _missingDigits == 0 ? CloseEscape((char)_code) : 1;
    }

    private int CloseEscape(char meant)
    {
        AddToString(stackalloc char[] { meant });
        return Expect(Expected.RestOfString, taken: 1);
    }

    private int StartNumber()
    {
        _number = NumberPart.Start;
        sink?.Start(RawKind.Word);
        return Expect(Expected.RestOfNumber, taken: 0);
    }

    private int ReadNumber(ReadOnlySpan<char> rest)
    {
        var length = JsonNumber.Read(rest, ref _number);
        if (length == 0)
            return JsonNumber.MayEndAt(_number) ? CloseValue(RawKind.Word, taken: 0) : Fail("expected a digit");

        sink?.Add(rest.Slice(0, length));
        return length;
    }

    private int StartWord(char first)
    {
        _word = first switch
        {
            't' => ("true", "true"),
            'f' => ("false", "false"),
            'n' => ("null", "null"),
            'T' => ("True", "true"),
            'F' => ("False", "false"),
            'N' => ("None", "null"),
            _ => ("", ""),
        };
        if (_word.Written.Length == 0)
            return FailExpectation();

        _lettersRead = 1;
        sink?.Start(RawKind.Word);
        return Expect(Expected.RestOfWord, taken: 1);
    }

    private int ReadWord(char next)
    {
        if (_lettersRead == _word.Written.Length)
        {
            sink?.Add(_word.Json.AsSpan());
            return CloseValue(RawKind.Word, taken: 0);
        }

        if (next != _word.Written[_lettersRead])
            return FailExpectation(back: _lettersRead);

        _lettersRead++;
        return 1;
    }

    private int ReadComment(char next)
    {
        if (_comment == Comment.AfterSlash && next is not ('/' or '*'))
            return FailExpectation(back: 1);

        _comment = (_comment, next) switch
        {
            (Comment.None, _) => Comment.AfterSlash,
            (Comment.AfterSlash, '*') => Comment.Block,
            (Comment.Line, '\n') or (Comment.BlockAfterStar, '/') => Comment.None,
            (Comment.AfterSlash or Comment.Line, _) => Comment.Line,
            (_, '*') => Comment.BlockAfterStar,
            _ => Comment.Block,
        };
        return 1;
    }
}
