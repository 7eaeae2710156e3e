using System.Buffers;

namespace PromptGen.Parsing;

/// <summary>Reads the tokens of well-formed JSON straight from a string. Each method gives false or null for anything else.</summary>
internal ref struct StrictJson(string text)
{
#if NET
    private static readonly SearchValues<char> Specials = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Select(control => (char)control),
        '"',
        '\\',
    ]);
#endif

    private int _at;

    public readonly int Position => _at;

    /// <summary>Whether each surrogate has its other half, as a text must that is to be JSON.</summary>
    public static bool HasWholeCharacters(string text)
    {
#if NET
        var first = text.AsSpan().IndexOfAnyInRange('\uD800', '\uDFFF');
#else
        var first = 0;
#endif
        for (var i = first; i >= 0 && i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (char.IsSurrogate(text[i]))
                return false;
        }

        return true;
    }

    public readonly ReadOnlySpan<char> Since(int start) => text.AsSpan(start, _at - start);

    /// <summary>Passes white space, and gives the character after it, or a zero at the end.</summary>
    public char Peek()
    {
        var (all, at) = (text, _at);
        while ((uint)at < (uint)all.Length && all[at] is ' ' or '\n' or '\r' or '\t')
            at++;
        _at = at;
        return (uint)at < (uint)all.Length ? all[at] : '\0';
    }

    public bool IsAtEnd() => Peek() == '\0' && _at == text.Length;

    public bool Take(char mark)
    {
        var isNext = Peek() == mark;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    public bool Take(string word)
    {
        var isNext = text.AsSpan(_at).StartsWith(word.AsSpan());
        _at += isNext ? word.Length : 0;
        return isNext;
    }

    /// <summary>A string's characters. Only one with an escape is copied.</summary>
    public bool TakeString(out ReadOnlySpan<char> characters)
    {
        characters = default;
        if (!Take('"'))
            return false;

        var start = _at;
        var hasEscape = false;
        while (SkipToSpecial() == '\\' && _at + 1 < text.Length)
        {
            hasEscape = true;
            _at += 2;
        }

        if (_at == text.Length || text[_at] != '"')
            return false;

        var written = text.AsSpan(start, _at - start);
        _at++;
        characters = hasEscape ? Unescape(written).AsSpan() : written;
        return !hasEscape || !characters.IsEmpty;
    }

    /// <summary>A number as it is written, or nothing.</summary>
    public ReadOnlySpan<char> TakeNumber()
    {
        var (start, part) = (_at, NumberPart.Start);
        _at += JsonNumber.Read(text.AsSpan(_at), ref part);
        return JsonNumber.MayEndAt(part) ? Since(start) : default;
    }

    /// <summary>Null for an escape that JSON does not have, or that is half a character.</summary>
    private static string? Unescape(ReadOnlySpan<char> written)
    {
        var buffer = ArrayPool<char>.Shared.Rent(written.Length);
        var length = 0;
        for (var at = written.IndexOf('\\'); at >= 0; at = written.IndexOf('\\'))
        {
            written.Slice(0, at).CopyTo(buffer.AsSpan(length));
            length += at;
            if (Meaning(written.Slice(at + 1)) is not { } meant)
                return null;

            buffer[length++] = meant;
            written = written.Slice(at + (written[at + 1] == 'u' ? @"\u0000".Length : @"\n".Length));
        }

        written.CopyTo(buffer.AsSpan(length));
        var unescaped = new string(buffer, 0, length + written.Length);
        ArrayPool<char>.Shared.Return(buffer);
        return unescaped;
    }

    private static char? Meaning(ReadOnlySpan<char> escape) =>
        escape[0] switch
        {
            'u' => escape.Length > 4 ? CharacterOf(escape.Slice(1, 4)) : null,
            var letter => LenientJson.Unescaped(letter),
        };

    private static char? CharacterOf(ReadOnlySpan<char> digits)
    {
        var code = 0;
        foreach (var digit in digits)
        {
            if (!Uri.IsHexDigit(digit))
                return null;
            code = (code * 16) + Uri.FromHex(digit);
        }

        return char.IsSurrogate((char)code) ? null : (char)code;
    }

    /// <summary>Moves to the next quote, backslash or control character, and gives it, or a zero at the end.</summary>
    private char SkipToSpecial()
    {
#if NET
        var distance = text.AsSpan(_at).IndexOfAny(Specials);
        _at = distance < 0 ? text.Length : _at + distance;
#else
        while (_at < text.Length && text[_at] is >= ' ' and not ('"' or '\\'))
            _at++;
#endif
        return _at < text.Length ? text[_at] : '\0';
    }
}
