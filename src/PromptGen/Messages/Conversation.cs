using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>Who made a message.</summary>
internal enum Author : byte
{
    Template,

    /// <summary>The template, under a role that a value has chosen.</summary>
    ValueRole,

    /// <summary>The caller passed it in, so it is sent as it is and never changed.</summary>
    Caller,
}

/// <summary>The messages of one rendering, while overrides and the last steps can still change them.</summary>
/// <param name="messages">Messages that the template has made.</param>
internal sealed class Conversation(List<ChatMessage> messages)
{
    /// <summary>The messages past its end are the template's.</summary>
    private Author[] _authors = [];
    private bool _isSettled;

    public IReadOnlyList<ChatMessage> Messages => messages;

    /// <summary>Null unless the provider's cache is asked for.</summary>
    public StablePrefix? Prefix { get; set; }

    public IEnumerable<ChatMessage> Own => messages.Where((_, index) => AuthorOf(index) != Author.Caller);

    public IEnumerable<ChatMessage> Given => messages.Where((_, index) => AuthorOf(index) == Author.Caller);

    public static Conversation OfText(string text) => new([new ChatMessage(ChatRole.User, text)]);

    /// <summary>What <see cref="MessageSplitter"/> would have made of the messages that generated code has made.</summary>
    public static Conversation Of(List<ChatMessage> messages, PromptFormat format)
    {
        if (format == PromptFormat.Dotprompt)
            messages.RemoveAll(message => BlankText.Is(message.Contents[0]));

        return new Conversation(messages);
    }

    /// <summary>Whether a template's message is one text that is not blank, in a role that all services have, which leaves nothing to do.</summary>
    public static bool IsPlain(ChatMessage message) =>
        message.Contents is List<AIContent> and [TextContent only]
        && !string.IsNullOrWhiteSpace(only.Text)
        && message.Role != Roles.Developer;

    public Author AuthorOf(int index) => index < _authors.Length ? _authors[index] : Author.Template;

    public void Add(ChatMessage message, Author author) => Insert(messages.Count, message, author);

    /// <summary>Places the caller's messages.</summary>
    public void Insert(int index, IEnumerable<ChatMessage?> given)
    {
        var before = messages.Count;
        messages.InsertRange(index, given!);
        messages.RemoveAll(static message => message is null);
        NoteInserted(index, messages.Count - before, Author.Caller);
    }

    /// <summary>Brings the <see cref="Prefix"/> up to date for text that is about to be put before a message, or at the end.</summary>
    public void NoteAddition(StablePrefix? added, int index) =>
        Prefix = Prefix?.With(
            added ?? default,
            Enumerable.Range(0, index).Sum(UnitsOf),
            isLast: index == messages.Count
        );

    public void Insert(int index, Conversation other)
    {
        NoteAddition(other.Prefix, index);
        for (var i = 0; i < other.Messages.Count; i++)
            Insert(index + i, other.Messages[i], other.AuthorOf(i));
    }

    /// <summary>The conversation as it is sent, but still with its <see cref="MessagePart"/>s.</summary>
    public Conversation Settled()
    {
        var settled = _isSettled || IsPlain() ? this : ToolCallIds.MakeDistinct(BlankText.Remove(this));
        (settled.Prefix, settled._isSettled) = (Prefix, true);
        return settled;
    }

    /// <summary>Notes on a settled conversation's messages where its stable prefix ends, and the history after that.</summary>
    public void MarkCache(string promptId, string life)
    {
        void Mark(int index, int units)
        {
            var marked = messages[index] = messages[index].Clone();
            marked.AdditionalProperties = new CacheMark(life, units).Among(marked.AdditionalProperties);
            MessageNotes.SetPromptId(marked, promptId);
        }

        var left = Prefix?.Units ?? 0;
        for (var index = 0; index < messages.Count && left > 0; index++)
        {
            var units = UnitsOf(index);
            if (left <= units)
                Mark(index, AuthorOf(index) == Author.Caller ? CacheMark.AtEnd : left);

            left -= units;
        }

        if (Prefix?.HistoryEnd is { } last && messages.LastIndexOf(last) is >= 0 and var end)
            Mark(end, CacheMark.AtEnd);
    }

    /// <summary>The messages, if each of the template's is plain.</summary>
    public List<ChatMessage>? IfPlain() => IsPlain() ? messages : null;

    /// <summary>The messages of a settled conversation, with the notes that middleware needs.</summary>
    /// <param name="promptId">The prompt that made them.</param>
    /// <param name="emptyInputs">Its inputs that have no text. They are looked at only if a message is blank.</param>
    public List<ChatMessage> Finish(string promptId, IEnumerable<string> emptyInputs)
    {
        foreach (var message in Own.Where(message => !IsPlain(message)))
        {
            MessageNotes.SetPromptId(message, promptId);
            if (message.Contents.All(BlankText.Is))
                MessageNotes.SetEmptyInputs(message, emptyInputs);

            message.Contents = [.. message.Contents.Select(part => (part as MessagePart)?.ToContent() ?? part)];
        }

        return messages;
    }

    private int UnitsOf(int index) =>
        AuthorOf(index) == Author.Caller ? 1 : messages[index].Contents.Sum(StablePrefix.UnitsOf);

    private void Insert(int index, ChatMessage message, Author author)
    {
        messages.Insert(index, message);
        NoteInserted(index, count: 1, author);
    }

    private void NoteInserted(int index, int count, Author author)
    {
        if (author == Author.Template && index >= _authors.Length)
            return;
        if (_authors.Length < messages.Count)
            Array.Resize(ref _authors, messages.Capacity);

        _authors.AsSpan(index, messages.Count - index - count).CopyTo(_authors.AsSpan(index + count));
        _authors.AsSpan(index, count).Fill(author);
    }

    private bool IsPlain()
    {
        for (var i = 0; i < messages.Count; i++)
        {
            if (AuthorOf(i) != Author.Caller && !IsPlain(messages[i]))
                return false;
        }

        return true;
    }
}
