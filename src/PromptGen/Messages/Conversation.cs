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

    public IReadOnlyList<ChatMessage> Messages => messages;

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

    public void Insert(int index, Conversation other)
    {
        for (var i = 0; i < other.Messages.Count; i++)
            Insert(index + i, other.Messages[i], other.AuthorOf(i));
    }

    /// <summary>The conversation as it is sent, but still with its <see cref="MessagePart"/>s.</summary>
    public Conversation Settled() => IsPlain() ? this : ToolCallIds.MakeDistinct(BlankText.Remove(this));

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
