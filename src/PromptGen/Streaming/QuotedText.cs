using PromptGen.Replies;

namespace PromptGen.Streaming;

/// <summary>Reads the inside of a string. An escape adds its character only once it is whole.</summary>
internal sealed class QuotedText(char quote, GrowingText text)
{
    private bool _isAfterBackslash;
    private int _missingDigits;
    private int _code;

    /// <returns><see cref="JsonEnd.CutOff"/> while more is to come.</returns>
    public JsonEnd Read(char next)
    {
        if (_missingDigits > 0)
            return ReadDigit(next);
        if (_isAfterBackslash)
            return ReadEscape(next);
        if (next == quote)
            return JsonEnd.Complete;

        _isAfterBackslash = next == '\\';
        if (!_isAfterBackslash)
            text.Append(next);
        return JsonEnd.CutOff;
    }

    private JsonEnd ReadEscape(char next)
    {
        _isAfterBackslash = false;
        if (next == 'u')
            (_missingDigits, _code) = (4, 0);
        else if (LenientJson.Unescaped(next) is { } character)
            text.Append(character);
        else
            return JsonEnd.Malformed;

        return JsonEnd.CutOff;
    }

    private JsonEnd ReadDigit(char next)
    {
        if (!Uri.IsHexDigit(next))
            return JsonEnd.Malformed;

        _code = (_code * 16) + Uri.FromHex(next);
        _missingDigits--;
        if (_missingDigits == 0)
            text.Append((char)_code);
        return JsonEnd.CutOff;
    }
}
