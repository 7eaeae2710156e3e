using PromptGen.Shared;

namespace PromptGen.Messages;

/// <summary>Makes one string of a stretch of pieces, with at most one copy.</summary>
internal static class PieceText
{
    public static ReadOnlySpan<char> Of(Piece[] pieces, Stretch stretch, int index)
    {
        var (start, length) = stretch.Within(pieces, index);
        return (pieces[index].Payload as string).AsSpan(start, length);
    }

    public static string Join(Piece[] pieces, Stretch stretch)
    {
        var (length, only) = (0L, (string?)"");
        for (var index = stretch.Start.Piece; index <= stretch.End.Piece; index++)
        {
            var kept = stretch.Within(pieces, index).Length;
            if (kept > 0)
                only = length == 0 ? (string)pieces[index].Payload! : null;

            length += kept;
        }

        if (only?.Length == length)
            return only;

#if NET
        return string.Create(checked((int)length), (pieces, stretch), static (target, all) =>
            CopyTo(target, all.pieces, all.stretch)
        );
#else
        var characters = new char[length];
        CopyTo(characters, pieces, stretch);
        return new string(characters);
#endif
    }

    private static void CopyTo(Span<char> target, Piece[] pieces, Stretch stretch)
    {
        for (var index = stretch.Start.Piece; index <= stretch.End.Piece; index++)
        {
            var part = Of(pieces, stretch, index);
            part.CopyTo(target);
            target = target.Slice(part.Length);
        }
    }
}
