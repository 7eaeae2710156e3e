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
    /// <summary>Null while they are all the template's.</summary>
    private List<Author>? _authors;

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

    public Author AuthorOf(int index) => _authors?[index] ?? Author.Template;

    public void Insert(int index, ChatMessage message, Author author)
    {
        if (author != Author.Template)
            _authors ??= [.. new Author[messages.Count]];

        _authors?.Insert(index, author);
        messages.Insert(index, message);
    }

    public void Insert(int index, Conversation other)
    {
        for (var i = 0; i < other.Messages.Count; i++)
            Insert(index + i, other.Messages[i], other.AuthorOf(i));
    }

    /// <summary>The conversation as it is sent, but still with its <see cref="MessagePart"/>s.</summary>
    public Conversation Settled() => IsPlain() ? this : ToolCallIds.MakeDistinct(BlankText.Remove(this));

    public List<ChatMessage> Finish() => IsPlain() ? messages : Settled().WithContents();

    private List<ChatMessage> WithContents()
    {
        foreach (var message in Own)
            message.Contents = [.. message.Contents.Select(part => (part as MessagePart)?.ToContent() ?? part)];

        return messages;
    }

    /// <summary>Whether each of the template's messages is one text that is not blank, which leaves nothing to do.</summary>
    private bool IsPlain()
    {
        for (var i = 0; i < messages.Count; i++)
        {
            var isDone =
                AuthorOf(i) == Author.Caller
                || (messages[i].Contents is [TextContent only] && !string.IsNullOrWhiteSpace(only.Text));
            if (!isDone)
                return false;
        }

        return true;
    }
}
