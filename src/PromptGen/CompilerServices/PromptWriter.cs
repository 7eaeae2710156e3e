using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Messages;

namespace PromptGen.CompilerServices;

/// <summary>
/// For generated code: collects what a template writes. It keeps references and copies each character once, at the
/// end. Roles are pieces of their own, never marks in the text, so no value can forge one.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptWriter
{
    private const int MostPiecesKept = 4096;

    [ThreadStatic]
    private static PromptWriter? s_spare;

    private Piece[] _pieces = new Piece[64];
    private int _count;
    private long _length;
    private char[] _digits = new char[256];
#if NET
    private int _digitCount;
#endif
    private PromptDefinition _prompt = null!;

    private PromptWriter()
    {
    }

    internal long Length => _length;

    /// <summary>Writes the template's own text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Text(string text) => Add(PieceKind.Text, text, 0, text.Length);

    /// <summary>Writes a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Value(string? value)
    {
        value ??= "";
        Add(PieceKind.Value, value, 0, value.Length);
    }

    /// <summary>Writes a whole number.</summary>
    public void Value(long? value)
    {
#if NET
        if (value is { } number)
        {
            Format(number);
            return;
        }
#endif
        Value(value?.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Writes a number.</summary>
    public void Number(double? value)
    {
#if NET
        if (value is { } number)
        {
            Format(number);
            return;
        }
#endif
        Value(value?.ToString("R", CultureInfo.InvariantCulture));
    }

    /// <summary>Starts a message.</summary>
    /// <exception cref="PromptInputException">The text is no known role.</exception>
    public void Role(string? role) => Mark(PieceKind.Role, Roles.Parse(_prompt, role));

    /// <summary>Places whole messages.</summary>
    public void Messages(IEnumerable<ChatMessage>? messages) => Mark(PieceKind.Messages, messages);

    /// <summary>Places an image or other content in the current message.</summary>
    public void Media(AIContent? content) => Mark(PieceKind.Media, content);

    /// <summary>Places the content at an address, or in a <c>data:</c> URI, in the current message.</summary>
    /// <exception cref="PromptInputException">The text is no address.</exception>
    public void Media(string? url, string? mediaType) => Media(MediaContent.From(_prompt, url, mediaType));

    /// <summary>Starts a named part of the current message, as Dotprompt's <c>section</c> does.</summary>
    public void Section(string? name) => Mark(PieceKind.Section, name);

    // A template can render another prompt through a property, so a writer in use is taken off the thread.
    internal static PromptWriter Rent(PromptDefinition prompt)
    {
        var writer = s_spare ?? new PromptWriter();
        s_spare = null;
        writer._prompt = prompt;
        return writer;
    }

    internal void Text(string text, int start, int length) => Add(PieceKind.Text, text, start, length);

    internal void Mark(PieceKind kind, object? payload) => Add(kind, payload, 0, 0);

    internal string FinishText()
    {
        if (_length > int.MaxValue / 2)
            throw new PromptException(_prompt.Info.Id, $"Prompt '{_prompt.Info.Id}' renders to more text than a string can hold.");
#if NET
        var text = string.Create((int)_length, this, static (target, writer) => writer.CopyTo(target));
#else
        var characters = new char[_length];
        CopyTo(characters);
        var text = new string(characters);
#endif
        Release();
        return text;
    }

    internal List<MessageDraft> FinishMessages()
    {
        var builder = new MessageBuilder(_prompt.Format);
        foreach (var piece in _pieces.AsSpan(0, _count))
            builder.Add(piece is { Kind: PieceKind.Value, Payload: null } ? new Piece(PieceKind.Value, new string(_digits, piece.Start, piece.Length), 0, piece.Length) : piece);

        Release();
        return builder.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(PieceKind kind, object? payload, int start, int length)
    {
        var pieces = _pieces;
        var count = _count;
        if ((uint)count >= (uint)pieces.Length)
            pieces = Grow();

        pieces[count] = new Piece(kind, payload, start, length);
        _count = count + 1;
        _length += length;
    }

    private Piece[] Grow()
    {
        Array.Resize(ref _pieces, _pieces.Length * 2);
        return _pieces;
    }

#if NET
    private void Format<T>(T number)
        where T : struct, ISpanFormattable
    {
        int written;
        while (!number.TryFormat(_digits.AsSpan(_digitCount), out written, default, CultureInfo.InvariantCulture))
            Array.Resize(ref _digits, _digits.Length * 2);

        Add(PieceKind.Value, null, _digitCount, written);
        _digitCount += written;
    }
#endif

    private void CopyTo(Span<char> target)
    {
        foreach (ref readonly var piece in _pieces.AsSpan(0, _count))
        {
            var source = piece.Payload is string text ? text.AsSpan(piece.Start, piece.Length) : _digits.AsSpan(piece.Start, piece.Length);
            source.CopyTo(target);
            target = target.Slice(source.Length);
        }
    }

    private void Release()
    {
        if (_pieces.Length > MostPiecesKept)
            return;

        _pieces.AsSpan(0, _count).Clear();
        _count = 0;
#if NET
        _digitCount = 0;
#endif
        _length = 0;
        _prompt = null!;
        s_spare = this;
    }
}
