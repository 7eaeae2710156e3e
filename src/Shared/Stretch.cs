#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>What a format takes off the ends of a message. Only the template's own text is trimmed, and never a value.</summary>
internal enum Trimming
{
    None,

    /// <summary>Whole lines, so that the first line keeps its indent.</summary>
    BlankLines,
    WhiteSpace,
}

/// <summary>A place between two characters of what a template wrote.</summary>
internal readonly record struct PiecePlace(int Piece, int Offset);

/// <summary>The part of a run of pieces that a message keeps. The generator and the runtime both trim by it.</summary>
internal readonly record struct Stretch(PiecePlace Start, PiecePlace End)
{
    public static Stretch Whole(Piece[] pieces, int first, int last) =>
        new(new PiecePlace(first, 0), new PiecePlace(last, last < first ? 0 : pieces[last].Length));

    /// <summary>Null if there is nothing but the template's white space.</summary>
    public static Stretch? Trimmed(Piece[] pieces, int first, int last, Trimming trimming)
    {
        if (FindStart(pieces, first, last, trimming) is not { } start)
            return null;

        return new Stretch(start, FindEnd(pieces, last, trimming));
    }

    /// <summary>Where the kept characters of a piece start, and how many there are.</summary>
    public (int Start, int Length) Within(Piece[] pieces, int index)
    {
        var from = index == Start.Piece ? Start.Offset : 0;
        var to = index == End.Piece ? End.Offset : pieces[index].Length;
        return (pieces[index].Start + from, to - from);
    }

    private static PiecePlace? FindStart(Piece[] pieces, int first, int last, Trimming trimming)
    {
        var kept = new PiecePlace(first, 0);
        for (var index = first; index <= last; index++)
        {
            var piece = pieces[index];
            if (piece.Kind == PieceKind.Value)
                return trimming == Trimming.WhiteSpace ? new PiecePlace(index, 0) : kept;

            for (var offset = 0; offset < piece.Length; offset++)
            {
                var next = ((string)piece.Payload!)[piece.Start + offset];
                if (!char.IsWhiteSpace(next))
                    return trimming == Trimming.WhiteSpace ? new PiecePlace(index, offset) : kept;
                if (next == '\n' && trimming == Trimming.BlankLines)
                    kept = new PiecePlace(index, offset + 1);
            }
        }

        return null;
    }

    // It is known by now that some piece has more than white space.
    private static PiecePlace FindEnd(Piece[] pieces, int last, Trimming trimming)
    {
        var kept = new PiecePlace(last, pieces[last].Length);
        for (var index = last; ; index--)
        {
            var piece = pieces[index];
            if (piece.Kind == PieceKind.Value)
                return trimming == Trimming.WhiteSpace ? new PiecePlace(index, piece.Length) : kept;

            for (var offset = piece.Length - 1; offset >= 0; offset--)
            {
                var next = ((string)piece.Payload!)[piece.Start + offset];
                if (!char.IsWhiteSpace(next))
                    return trimming == Trimming.WhiteSpace ? new PiecePlace(index, offset + 1) : kept;
                if (next == '\n' && trimming == Trimming.BlankLines)
                    kept = new PiecePlace(index, offset);
            }
        }
    }
}
