namespace PromptGen.Parsing;

internal enum RawKind
{
    Object,
    Array,

    /// <summary>The name of a member, whose value follows.</summary>
    Name,
    Text,

    /// <summary>A number, a bool or null.</summary>
    Word,
}

/// <summary>Takes the parts of a JSON value as <see cref="LenientJson"/> reads them.</summary>
internal interface IJsonSink
{
    void Start(RawKind kind);

    /// <summary>More of a name or a text, without its escapes, or of a word as JSON spells it.</summary>
    void Add(ReadOnlySpan<char> characters);

    void Close(RawKind kind);
}
