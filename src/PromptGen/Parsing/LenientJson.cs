namespace PromptGen.Parsing;

internal enum JsonEnd
{
    /// <summary>The text so far is the start of a value.</summary>
    CutOff,
    Complete,
    Malformed,
}

/// <summary>
/// Reads one value of JSON as models write it: with single quotes, bare keys, raw line breaks, Python's words, comments
/// and trailing commas. Each of those has only one meaning. No library reads them all without also guessing. It can be
/// fed in pieces, and looks at no piece twice.
/// </summary>
/// <param name="sink">Takes the value, if that is wanted.</param>
internal sealed partial class LenientJson(IJsonSink? sink)
{
    public const int MostDepth = 64;

    private Expected _expected = Expected.Value;

    /// <summary>A bit for each open bracket, the innermost lowest, which is set for an object.</summary>
    private ulong _objects;
    private bool _followsText;

    private enum Expected
    {
        Value,
        Name,
        Colon,
        Comma,
        RestOfString,
        Escape,
        HexDigit,
        RestOfBareName,
        RestOfNumber,
        RestOfWord,
        NothingAfterBrokenName,
    }

    public JsonEnd End { get; private set; }

    /// <summary>Just past what has been read, or at the fault.</summary>
    public int Position { get; private set; }

    /// <summary>How many brackets are open at <see cref="Position"/>.</summary>
    public int Depth { get; private set; }

    /// <summary>Whether it has seen a key, or brackets or text as an item of a list. Prose in brackets has neither.</summary>
    public bool IsClearlyJson { get; private set; }

    public bool HasItems { get; private set; }

    /// <summary>What is wrong at <see cref="Position"/>, if the value is malformed.</summary>
    public string Problem { get; private set; } = "";

    private bool IsInObject => (_objects & 1) == 1;

    private char Closer => IsInObject ? '}' : ']';

    /// <summary>Reads the value that starts at a position of a finished text.</summary>
    public static LenientJson ReadAt(string text, int start, IJsonSink? sink = null)
    {
        var json = new LenientJson(sink) { Position = start };
        json.Read(text.AsSpan(start));
        if (json.End == JsonEnd.CutOff)
            json.ReadEndOfText();

        return json;
    }

    /// <returns>How much of the piece it took, which is all of it unless the value has ended or is malformed.</returns>
    public int Read(ReadOnlySpan<char> piece)
    {
        var rest = piece;
        while (!rest.IsEmpty && End == JsonEnd.CutOff)
        {
            var taken = Step(rest);
            Position += taken;
            rest = rest.Slice(taken);
        }

        return piece.Length - rest.Length;
    }

    /// <returns>How many characters it took. It takes none where it only finds that something has ended.</returns>
    private int Step(ReadOnlySpan<char> rest) =>
        _expected switch
        {
            Expected.RestOfString => ReadString(rest),
            Expected.Escape => ReadEscape(rest[0]),
            Expected.HexDigit => ReadHexDigit(rest[0]),
            Expected.RestOfBareName => ReadBareName(rest),
            Expected.RestOfNumber => ReadNumber(rest),
            Expected.RestOfWord => ReadWord(rest[0]),
            Expected.NothingAfterBrokenName => Fail("a name holds half of a character"),
            _ => ReadBetweenTokens(rest[0]),
        };

    private int ReadBetweenTokens(char next)
    {
        if (Depth > 0 && (_comment != Comment.None || next == '/'))
            return ReadComment(next);
        if (char.IsWhiteSpace(next))
            return 1;

        var mayClose = _expected is Expected.Comma or Expected.Name || (_expected == Expected.Value && !IsInObject);
        if (mayClose && Depth > 0 && next == Closer)
            return CloseBrackets();

        return _expected switch
        {
            Expected.Value => StartValue(next),
            Expected.Name => StartName(next),
            Expected.Colon when next == ':' => ReadColon(),
            Expected.Comma when next == ',' => ReadComma(),
            _ => FailExpectation(),
        };
    }

    private int StartValue(char next) =>
        next switch
        {
            '{' or '[' => OpenBrackets(isObject: next == '{'),
            '"' or '\'' => StartString(RawKind.Text, next),
            '-' or (>= '0' and <= '9') => StartNumber(),
            _ => StartWord(next),
        };

    private int ReadColon()
    {
        IsClearlyJson = true;
        return Expect(Expected.Value, taken: 1);
    }

    private int ReadComma()
    {
        IsClearlyJson |= _followsText;
        return Expect(IsInObject ? Expected.Name : Expected.Value, taken: 1);
    }

    private int OpenBrackets(bool isObject)
    {
        if (Depth == MostDepth)
            return Fail($"it is nested more than {MostDepth} deep");

        IsClearlyJson |= Depth > 0 && HasItems;
        Depth++;
        _objects = (_objects << 1) | (isObject ? 1UL : 0);
        sink?.Start(isObject ? RawKind.Object : RawKind.Array);
        return Expect(isObject ? Expected.Name : Expected.Value, taken: 1);
    }

    private int CloseBrackets()
    {
        var kind = IsInObject ? RawKind.Object : RawKind.Array;
        Depth--;
        _objects >>= 1;
        return CloseValue(kind, taken: 1);
    }

    private int CloseValue(RawKind kind, int taken)
    {
        sink?.Close(kind);
        _followsText = kind == RawKind.Text;
        HasItems |= Depth > 0;
        End = Depth == 0 ? JsonEnd.Complete : JsonEnd.CutOff;
        return Expect(Expected.Comma, taken);
    }

    private int Expect(Expected next, int taken)
    {
        _expected = next;
        return taken;
    }

    private int FailExpectation(int back = 0) =>
        Fail(
            _expected switch
            {
                Expected.Name => "expected a name in quotes",
                Expected.Colon => "expected ':'",
                Expected.Comma => $"expected ',' or '{Closer}'",
                _ => "expected a value",
            },
            back
        );

    /// <param name="problem">What is wrong.</param>
    /// <param name="back">How many characters ago the fault began.</param>
    private int Fail(string problem, int back = 0)
    {
        (End, Problem, Position) = (JsonEnd.Malformed, problem, Position - back);
        return 0;
    }
}
