using PromptGen.Shared;

namespace PromptGen.Guarding;

/// <summary>A slice of a string that one hand wrote.</summary>
internal readonly record struct Segment(string Source, int Start, int Length, Trust Trust)
{
    public Segment(string text, Trust trust)
        : this(text, 0, text.Length, trust) { }

    public ReadOnlySpan<char> Text => Source.AsSpan(Start, Length);
}

/// <summary>The place of a character among segments, which moves across their ends.</summary>
internal struct Cursor(List<Segment> segments, int segment, int offset)
{
    public int Segment { get; private set; } = segment;

    public int Offset { get; private set; } = offset;

    public readonly bool IsOutside => (uint)Segment >= (uint)segments.Count;

    /// <summary>The character, or a <see cref="Markup.Break"/> before the first and after the last.</summary>
    public readonly char Current => IsOutside ? Markup.Break : segments[Segment].Text[Offset];

    public readonly bool IsUntrusted => !IsOutside && segments[Segment].Trust == Trust.Untrusted;

    public void Advance()
    {
        Offset++;
        while (!IsOutside && Offset >= segments[Segment].Length)
            (Segment, Offset) = (Segment + 1, 0);
    }

    public void Retreat()
    {
        Offset--;
        while (Offset < 0 && Segment >= 0)
        {
            Segment--;
            Offset = IsOutside ? 0 : segments[Segment].Length - 1;
        }
    }
}
