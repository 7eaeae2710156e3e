using Microsoft.Extensions.AI;
using PromptGen.Shared;

namespace PromptGen.Messages;

/// <summary>A list that has lost items to a limit.</summary>
internal sealed class Shortened<T>(IEnumerable<T> kept) : List<T>(kept);

/// <summary>How much of a conversation is the same in every call.</summary>
/// <param name="Units">
/// Its length. A character that is not white space is a unit, and so is any other content, and a caller's whole message.
/// So no trimming or joining of text changes it.
/// </param>
/// <param name="IsWhole">Whether nothing per call follows.</param>
/// <param name="HistoryEnd">The last of the caller's messages that follow it directly, if none was dropped.</param>
internal readonly record struct StablePrefix(int Units, bool IsWhole, ChatMessage? HistoryEnd = null)
{
    public static StablePrefix Of(ReadOnlySpan<Piece> pieces)
    {
        // A tool's call or result counts only once it has ended.
        var (units, openTools) = (0, 0);
        for (var index = 0; index < pieces.Length; index++)
        {
            var piece = pieces[index];
            if (piece.Kind == PieceKind.PerCall)
                return new StablePrefix(units, IsWhole: false, HistoryAtStartOf(pieces.Slice(index + 1)));

            if (piece.Kind is PieceKind.Text or PieceKind.Value)
                units += openTools > 0 ? 0 : UnitsOf(TextOf(piece));
            else if (piece.Kind != PieceKind.Origin)
                (units, openTools) = (units + openTools + UnitsOfMark(piece), piece.Kind == PieceKind.Tool ? 1 : 0);
        }

        return new StablePrefix(units + openTools, IsWhole: true);
    }

    /// <summary>For a history by itself.</summary>
    public static StablePrefix Before(Piece history) => new(0, IsWhole: false, HistoryAtStartOf([history]));

    public static int UnitsOf(AIContent part) =>
        part switch
        {
            TextContent plain => UnitsOf(plain.Text.AsSpan()),
            MessagePart { Media: null, Tool: null } traced => UnitsOf(traced.Text.AsSpan()),
            _ => 1,
        };

    /// <summary>The prefix once other text has been put into the conversation.</summary>
    /// <param name="other">The other text's own prefix.</param>
    /// <param name="before">The units that stand before it.</param>
    /// <param name="isLast">Whether it follows all that the template wrote.</param>
    public StablePrefix With(StablePrefix other, int before, bool isLast)
    {
        if (!IsWhole && (isLast || Units < before))
            return other.IsWhole || isLast ? this : this with { HistoryEnd = null };

        return other.IsWhole ? this with { Units = Units + other.Units } : other with { Units = before + other.Units };
    }

    private static int UnitsOf(ReadOnlySpan<char> text)
    {
        var units = 0;
        foreach (var next in text)
            units += char.IsWhiteSpace(next) ? 0 : 1;

        return units;
    }

    private static ReadOnlySpan<char> TextOf(Piece piece) =>
        (piece.Payload as string).AsSpan(piece.Start, piece.Length);

    private static int UnitsOfMark(Piece mark) =>
        mark.Kind switch
        {
            PieceKind.Media => 1,
            PieceKind.Messages => MessagesOf(mark).Count(),
            _ => 0,
        };

    private static IEnumerable<ChatMessage> MessagesOf(Piece mark) =>
        ((IEnumerable<ChatMessage?>?)mark.Payload ?? []).OfType<ChatMessage>();

    private static ChatMessage? HistoryAtStartOf(ReadOnlySpan<Piece> pieces)
    {
        foreach (var piece in pieces)
        {
            if (piece.Kind is PieceKind.Messages or PieceKind.UnplacedHistory)
                return piece.Payload is Shortened<ChatMessage> ? null : MessagesOf(piece).LastOrDefault();
            if (piece.Kind is not (PieceKind.Text or PieceKind.Role or PieceKind.Origin) || UnitsOf(TextOf(piece)) > 0)
                return null;
        }

        return null;
    }
}
