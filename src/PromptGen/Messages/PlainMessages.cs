using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Messages;

/// <summary>
/// Makes the usual conversation, of roles, text and history alone, with one string for each message and nothing in between.
/// It gives what <see cref="MessageBuilder"/> gives, and leaves all else to that.
/// </summary>
internal static class PlainMessages
{
    /// <summary>Null if there is media, a section, a tool call or a blank value for a whole message.</summary>
    public static List<ChatMessage>? TryBuild(Piece[] pieces, int count, PromptFormat format, bool takesValueRoles)
    {
        var messages = new List<ChatMessage>();
        var role = ChatRole.User;
        var start = 0;
        for (var end = 0; end <= count; end++)
        {
            var kind = end < count ? pieces[end].Kind : PieceKind.Role;
            if (kind is PieceKind.Text or PieceKind.Value)
                continue;
            if (kind is not (PieceKind.Role or PieceKind.Messages) && !(kind == PieceKind.ValueRole && takesValueRoles))
                return null;

            var isPlain = start == end || TryAdd(messages, role, pieces, start, end - 1, format);
            if (!isPlain)
                return null;

            role = end < count ? Pass(pieces[end], role, messages, format) : role;
            start = end + 1;
        }

        return messages;
    }

    /// <returns>The role of the text after the mark.</returns>
    private static ChatRole Pass(in Piece mark, ChatRole role, List<ChatMessage> messages, PromptFormat format)
    {
        if (mark.Kind != PieceKind.Messages)
            return (ChatRole)mark.Payload!;

        foreach (var message in (IEnumerable<ChatMessage?>?)mark.Payload ?? [])
        {
            if (message is not null)
                messages.Add(message);
        }

        return format == PromptFormat.Dotprompt ? ChatRole.Assistant : role;
    }

    private static bool TryAdd(
        List<ChatMessage> messages,
        ChatRole role,
        Piece[] pieces,
        int start,
        int end,
        PromptFormat format
    )
    {
        var (first, last) = (start, end);
        while (first <= end && IsPadding(pieces[first]))
            first++;
        if (first > end)
            return true;
        while (IsPadding(pieces[last]))
            last--;

        var stretch =
            format == PromptFormat.Dotprompt
                ? new Stretch(pieces, start, 0, end, pieces[end].Length)
                : Trimmed(new Stretch(pieces, first, 0, last, pieces[last].Length));
        var text = (format == PromptFormat.Conversation ? ToWholeLines(stretch, start, end) : stretch).ToString();
        messages.Add(new ChatMessage(role, text));
        return !string.IsNullOrWhiteSpace(text);
    }

    private static bool IsPadding(in Piece piece) => piece.Kind == PieceKind.Text && piece.Text.IsWhiteSpace();

    // Values are never trimmed.
    private static Stretch Trimmed(Stretch stretch)
    {
        ref readonly var first = ref stretch.Pieces[stretch.First];
        ref readonly var last = ref stretch.Pieces[stretch.Last];
        return stretch with
        {
            From = first.Kind == PieceKind.Text ? first.Length - first.Text.TrimStart().Length : 0,
            To = last.Kind == PieceKind.Text ? last.Text.TrimEnd().Length : last.Length,
        };
    }

    /// <summary>Takes back the white space on the first and the last line, within the pieces of the message.</summary>
    private static Stretch ToWholeLines(Stretch stretch, int start, int end)
    {
        var (pieces, first, from, last, to) = stretch;
        var lineBreak = pieces[first].Text.Slice(0, from).LastIndexOf('\n');
        while (lineBreak < 0 && first > start)
            lineBreak = pieces[--first].Text.LastIndexOf('\n');
        from = lineBreak + 1;

        lineBreak = pieces[last].Text.Slice(to).IndexOf('\n');
        while (lineBreak < 0 && last < end)
        {
            to = 0;
            lineBreak = pieces[++last].Text.IndexOf('\n');
        }

        return new Stretch(pieces, first, from, last, lineBreak < 0 ? pieces[last].Length : to + lineBreak);
    }

    /// <summary>The text from an offset in one piece to an offset in the same or a later one.</summary>
    private readonly record struct Stretch(Piece[] Pieces, int First, int From, int Last, int To)
    {
        public override string ToString()
        {
            var length = 0L;
            var longest = First;
            for (var i = First; i <= Last; i++)
            {
                length += PartOf(i).Length;
                longest = Pieces[i].Length > Pieces[longest].Length ? i : longest;
            }

            var whole = (string)Pieces[longest].Payload!;
            if (whole.Length == length && PartOf(longest).Length == length)
                return whole;
#if NET
            return string.Create(checked((int)length), this, static (target, stretch) => stretch.CopyTo(target));
#else
            var characters = new char[length];
            CopyTo(characters);
            return new string(characters);
#endif
        }

        private ReadOnlySpan<char> PartOf(int index)
        {
            var text = Pieces[index].Text;
            return (index == Last ? text.Slice(0, To) : text).Slice(index == First ? From : 0);
        }

        private void CopyTo(Span<char> target)
        {
            for (var i = First; i <= Last; i++)
            {
                var part = PartOf(i);
                part.CopyTo(target);
                target = target.Slice(part.Length);
            }
        }
    }
}
