using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using PromptGen.Guarding;
using PromptGen.Messages;
using PromptGen.Replies;
using PromptGen.Scripting;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>
/// For generated code: collects what a template writes. Roles are pieces of their own, never marks in the text, so no value
/// can forge one. Long strings are kept by reference and copied once, at the end. Where only text is wanted, short ones
/// are joined in a buffer, which costs less than a piece for each.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptWriter
{
    private const int LongestJoined = 96;
    private const int MostPiecesKept = 4096;
    private const int MostCharactersKept = 128 * 1024;

    [ThreadStatic]
    private static PromptWriter? s_spare;

    private Piece[] _pieces = new Piece[64];
    private int _count;
    private long _length;
    private char[] _buffer = new char[1024];
    private int _used;
    private int _closed;
    private bool _joins;
    private PromptDefinition _prompt = null!;
    private Prompt _filled = null!;
    private Guard? _guard;
    private bool _isPerCall;

    private PromptWriter() { }

    internal long Length => _length + _used - _closed;

    /// <summary>Writes the template's own text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Text(string text) => Write(PieceKind.Text, text);

    /// <summary>Writes a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Value(string? value) => Write(PieceKind.Value, value ?? "");

    /// <summary>Writes a whole number.</summary>
    public void Value(long? value) => WriteNumber(value, format: null);

    /// <summary>Writes a number.</summary>
    public void Number(double? value) => WriteNumber(value, "R");

    /// <summary>Starts a message.</summary>
    /// <exception cref="PromptInputException">The text is no known role.</exception>
    public void Role(string? role) => Mark(PieceKind.Role, Roles.Boxed(role) ?? Roles.Parse(_prompt, role));

    /// <summary>Starts a message whose role a value has chosen.</summary>
    /// <exception cref="PromptInputException">The text is no known role.</exception>
    public void ValueRole(string? role) => Mark(PieceKind.ValueRole, Roles.Parse(_prompt, role));

    /// <summary>Places whole messages.</summary>
    public void Messages(IEnumerable<ChatMessage>? messages) => Mark(PieceKind.Messages, messages);

    /// <summary>Places an image or other content in the current message.</summary>
    public void Media(AIContent? content)
    {
        if (content is not null)
            Mark(PieceKind.Media, content);
    }

    /// <summary>Places the content at an address, or in a <c>data:</c> URI, in the current message.</summary>
    /// <exception cref="PromptInputException">The text is no address.</exception>
    public void Media(string? url, string? mediaType) => Media(MediaContent.From(_prompt, url, mediaType));

    /// <summary>Starts a named part of the current message, as Dotprompt's <c>section</c> does.</summary>
    public void Section(string? name) => Mark(PieceKind.Section, name);

    /// <summary>Starts a tool call. What is written next is its arguments, as a JSON object.</summary>
    public void Call(string name, string id) => Mark(PieceKind.Tool, new ToolCall(id, name));

    /// <summary>Starts the result of an earlier tool call.</summary>
    public void Result(string id) => Mark(PieceKind.Tool, new ToolResult(id));

    /// <summary>Says that what follows may differ from call to call.</summary>
    public void PerCall()
    {
        if (!_isPerCall)
            Mark(PieceKind.PerCall, null);

        _isPerCall = true;
    }

    /// <summary>A text that, when written, says how far the values after it are trusted. It is never sent.</summary>
    public static string Edge(int trust) => Edges.Of((Trust)trust);

    /// <summary>A template value that is about to be joined with markup, with its trust.</summary>
    public object? Marked(object? value, int trust) => _guard!.Mark(value, (Trust)trust);

    /// <summary>A template value whose marked parts can no longer change its markup.</summary>
    public object? Guarded(object? value) => value is string text ? _guard!.Resolve(text) : value;

    /// <summary>The reply's schema with this call's choices.</summary>
    public string OutputSchema() => _filled.Output!.Descriptor.Sent.GetRawText();

    /// <summary>A template value as the model is asked to write a reply. An example is not held to this call's inputs.</summary>
    /// <exception cref="PromptException">It is no valid reply.</exception>
    public string OutputJson(object? value)
    {
        try
        {
            return ExampleReply.Print(value, _filled.Source.Output!);
        }
        catch (TemplateFaultException fault)
        {
            throw RenderFaults.Explain(_prompt.Id, "output_json", fault);
        }
    }

    // A template can render another prompt through a property, so a writer in use is taken off the thread.
    internal static PromptWriter Rent(PromptDefinition prompt, Prompt filled, bool forText)
    {
        var writer = s_spare ?? new PromptWriter();
        s_spare = null;
        writer._prompt = prompt;
        writer._filled = filled;
        writer._guard = prompt.Markup is { } own ? (filled.Call.Override?.Markup ?? own).Begin() : null;
        writer._joins = forText && writer._guard is null;
        return writer;
    }

    internal void Text(string text, int start, int length) => Add(PieceKind.Text, text, start, length);

    internal void Mark(PieceKind kind, object? payload) => Add(kind, payload, 0, 0);

    internal string FinishText()
    {
        ApplyGuard();
        if (Length > int.MaxValue / 2)
            throw new PromptException(
                _prompt.Id,
                $"Prompt '{_prompt.Id}' renders to more text than a string can hold."
            );

#if NET
        var text = string.Create((int)Length, this, static (target, writer) => writer.CopyTo(target));
#else
        var characters = new char[Length];
        CopyTo(characters);
        var text = new string(characters);
#endif
        Release();
        return text;
    }

    internal Conversation FinishMessages(Findings findings = Findings.None)
    {
        ApplyGuard();
        var conversation = new MessageSplitter(_pieces, _prompt.Format, findings).Split(_count);
        Release();
        return conversation;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(PieceKind kind, string text)
    {
        if (text.Length > LongestJoined || !_joins)
        {
            Add(kind, text, 0, text.Length);
            return;
        }

        if (text.Length > _buffer.Length - _used)
            GrowBuffer();
        text.AsSpan().CopyTo(_buffer.AsSpan(_used));
        _used += text.Length;
    }

    private void WriteNumber<T>(T? value, string? format)
#if NET
        where T : struct, ISpanFormattable
    {
        var written = 0;
        var isJoined =
            _joins
            && value?.TryFormat(_buffer.AsSpan(_used), out written, format, CultureInfo.InvariantCulture) == true;
        if (isJoined)
            _used += written;
        else
            Value(value?.ToString(format, CultureInfo.InvariantCulture));
    }
#else
        where T : struct, IFormattable => Value(value?.ToString(format, CultureInfo.InvariantCulture));
#endif

    private void ApplyGuard()
    {
        if (_guard?.Apply(_pieces, _count) is not { } guarded)
            return;

        _pieces.AsSpan(0, _count).Clear();
        (_count, _length) = (0, 0);
        foreach (var piece in guarded)
            Add(piece.Kind, piece.Payload, piece.Start, piece.Length);
    }

    private void GrowBuffer() => Array.Resize(ref _buffer, _buffer.Length * 2);

    private void Add(PieceKind kind, object? payload, int start, int length)
    {
        if (_count == _pieces.Length)
            Array.Resize(ref _pieces, _count * 2);

        var joined = _used - _closed;
        _pieces[_count++] = new Piece(kind, payload, start, length, joined);
        _length += joined + length;
        _closed = _used;
    }

    private void CopyTo(Span<char> target)
    {
        var buffer = _buffer.AsSpan(0, _used);
        foreach (ref readonly var piece in _pieces.AsSpan(0, _count))
        {
            buffer.Slice(0, piece.JoinedBefore).CopyTo(target);
            (piece.Payload as string).AsSpan(piece.Start, piece.Length).CopyTo(target.Slice(piece.JoinedBefore));
            buffer = buffer.Slice(piece.JoinedBefore);
            target = target.Slice(piece.JoinedBefore + piece.Length);
        }

        buffer.CopyTo(target);
    }

    private void Release()
    {
        if (_pieces.Length > MostPiecesKept || _buffer.Length > MostCharactersKept)
            return;

        _pieces.AsSpan(0, _count).Clear();
        _count = _used = _closed = 0;
        _length = 0;
        (_prompt, _filled, _guard, _isPerCall) = (null!, null!, null, false);
        s_spare = this;
    }
}
