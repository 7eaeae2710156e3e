namespace PromptGen.Parsing;

/// <summary>How far a number has got.</summary>
internal enum NumberPart
{
    Start,
    Sign,
    Zero,
    Digits,
    Point,
    Fraction,
    ExponentMark,
    ExponentSign,
    Exponent,
}

/// <summary>JSON's grammar of numbers.</summary>
internal static class JsonNumber
{
    /// <summary>Whether a text is a number exactly as JSON writes one.</summary>
    public static bool IsOne(string text)
    {
        var part = NumberPart.Start;
        return Read(text.AsSpan(), ref part) == text.Length && MayEndAt(part);
    }

    /// <returns>How many of the characters carry the number on.</returns>
    public static int Read(ReadOnlySpan<char> text, ref NumberPart part)
    {
        var length = 0;
        while (length < text.Length && After(part, text[length]) is { } next)
            (part, length) = (next, length + 1);

        return length;
    }

    public static bool MayEndAt(NumberPart part) =>
        part is NumberPart.Zero or NumberPart.Digits or NumberPart.Fraction or NumberPart.Exponent;

    private static NumberPart? After(NumberPart part, char next) =>
        (next, part) switch
        {
            ('0', NumberPart.Start or NumberPart.Sign) => NumberPart.Zero,
            (>= '0' and <= '9', NumberPart.Start or NumberPart.Sign or NumberPart.Digits) => NumberPart.Digits,
            (>= '0' and <= '9', NumberPart.Point or NumberPart.Fraction) => NumberPart.Fraction,
            (>= '0' and <= '9', >= NumberPart.ExponentMark) => NumberPart.Exponent,
            ('-', NumberPart.Start) => NumberPart.Sign,
            ('.', NumberPart.Zero or NumberPart.Digits) => NumberPart.Point,
            ('e' or 'E', NumberPart.Zero or NumberPart.Digits or NumberPart.Fraction) => NumberPart.ExponentMark,
            ('+' or '-', NumberPart.ExponentMark) => NumberPart.ExponentSign,
            _ => null,
        };
}
