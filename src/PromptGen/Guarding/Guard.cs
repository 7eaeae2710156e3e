using System.Text;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Guarding;

/// <summary>The markup that a prompt's untrusted text must leave alone.</summary>
/// <param name="tags">The tags that its files write, on any path.</param>
/// <param name="openFence">A fence that a file before it leaves open.</param>
/// <param name="isOneOfSeveral">Whether the text of other files is joined to it.</param>
internal sealed class GuardedMarkup(string[] tags, Fence openFence = default, bool isOneOfSeveral = false)
{
    public string[] Tags => tags;

    public Fence OpenFence => openFence;

    public TagNames Names { get; } = new(tags);

    public Guard Begin() => new(this, isOneOfSeveral);
}

/// <summary>Keeps untrusted text from changing a template's markup, in one rendering.</summary>
internal sealed class Guard(GuardedMarkup known, bool mayContinue)
{
    private static readonly Segment MessageBreak = new(Markup.Break.ToString(), Trust.Template);

    /// <summary>Also the tags whose names values have made so far.</summary>
    private TagNames _names = known.Names;

    /// <summary>A value that is about to be joined with markup. <see cref="Resolve"/> guards it once that is done.</summary>
    public object? Mark(object? value, Trust trust) =>
        value is string text ? Edges.Around(text, trust)
        : trust == Trust.Untrusted ? Deeply(value)
        : value;

    /// <summary>A text whose marked parts are guarded against its own markup, and whatever may follow it.</summary>
    public string Resolve(string text)
    {
        var segments = Edges.Split(text);
        var guarded = new StringBuilder(text.Length);
        Escape(segments, isFragment: true, (_, part) => guarded.Append(part.Source, part.Start, part.Length));
        return guarded.ToString();
    }

    /// <summary>What a template wrote, without its edges and with its untrusted values guarded.</summary>
    public List<Piece> Apply(Piece[] pieces, int count)
    {
        var (kept, segments, trust) = (new List<Piece>(count), new List<Segment>(count), Trust.Value);
        foreach (var piece in pieces.AsSpan(0, count))
        {
            if (piece.Kind == PieceKind.Value && Edges.StartedBy(piece.Payload) is { } next)
            {
                trust = next;
                continue;
            }

            kept.Add(piece);
            segments.Add(SegmentOf(piece, trust));
        }

        var guarded = new List<Piece>(kept.Count);
        Escape(segments, isFragment: false, (index, part) =>
            guarded.Add(
                kept[index].Kind == PieceKind.Value
                    ? new Piece(PieceKind.Value, part.Source, part.Start, part.Length)
                    : kept[index]
            )
        );
        return guarded;
    }

    private static Segment SegmentOf(Piece piece, Trust trust) =>
        piece.Kind switch
        {
            PieceKind.Text => new((string)piece.Payload!, piece.Start, piece.Length, Trust.Template),
            PieceKind.Value => new((string)piece.Payload!, piece.Start, piece.Length, trust),
            PieceKind.Role or PieceKind.ValueRole or PieceKind.Messages or PieceKind.Tool => MessageBreak,
            _ => new("", Trust.Template),
        };

    private object? Deeply(object? value) =>
        value switch
        {
            string text => Resolve(Edges.Around(text, Trust.Untrusted)),
            RecordValue record => record.Converted(Deeply),
            System.Collections.IEnumerable items => ValueRules.Sequence(items).Select(Deeply).ToList(),
            _ => value,
        };

    /// <param name="segments">The text.</param>
    /// <param name="isFragment">Whether it becomes a value.</param>
    /// <param name="write">Takes the index of a segment, and each part that stands in its place.</param>
    private void Escape(List<Segment> segments, bool isFragment, Action<int, Segment> write)
    {
        var markup = Read(segments, isFragment);
        var (breaches, hole) = (new List<int>(), 0);
        for (var index = 0; index < segments.Count; index++)
        {
            var segment = segments[index];
            var around = segment.Trust == Trust.Template ? default : markup.Around[hole++];
            breaches.Clear();
            if (segment is { Trust: Trust.Untrusted or Trust.Guarded, Length: > 0 })
                FindBreaches(
                    new BreachFinder(segments, index, breaches),
                    segment.Trust,
                    around,
                    isFragment || mayContinue
                );

            breaches.Sort();
            var from = 0;
            foreach (var at in breaches)
            {
                // Two rules may have found one character.
                if (at < from)
                    continue;

                write(index, segment with { Start = segment.Start + from, Length = at - from });
                write(index, new Segment(Entities.Of(segment.Text[at]), Trust.Value));
                from = at + 1;
            }

            write(index, segment with { Start = segment.Start + from, Length = segment.Length - from });
        }
    }

    private void FindBreaches(BreachFinder finder, Trust trust, Surroundings around, bool isOpenEnded)
    {
        if (trust == Trust.Untrusted)
        {
            finder.FindTags(_names, isOpenEnded);
            finder.FindCompletion(known.Names, isOpenEnded);
        }

        finder.FindExits(around);
        finder.FindBlockEnds(around.Block);
        finder.FindBlockEnds(known.OpenFence);
        finder.FindInlineEnds(around.Inline);
    }

    private Markup Read(List<Segment> segments, bool isFragment)
    {
        var (skeleton, holes, values) = (new StringBuilder(), new List<int>(), new List<Segment>());
        foreach (var segment in segments)
        {
            if (segment.Trust == Trust.Template)
            {
                skeleton.Append(segment.Source, segment.Start, segment.Length);
                continue;
            }

            holes.Add(skeleton.Length);
            values.Add(segment);
            skeleton.Append(Markup.Hole);
        }

        var markup = new Markup(skeleton.ToString(), holes, isFragment);
        foreach (var (start, end) in markup.TagNames)
            Learn(markup, start, end, values);

        return markup;
    }

    /// <summary>Adds a tag that the compiler could not know, because a value makes its name.</summary>
    private void Learn(Markup markup, int start, int end, List<Segment> values)
    {
        var hole = markup.HoleFrom(start);
        var lastHole = markup.HoleFrom(end);
        if (hole == lastHole && known.Names.Has(markup.Skeleton.Substring(start, end - start)))
            return;

        var name = new StringBuilder();
        foreach (var next in markup.Skeleton.AsSpan(start, end - start))
        {
            if (next != Markup.Hole || hole == lastHole)
            {
                name.Append(next);
                continue;
            }

            var value = values[hole++];
            name.Append(value.Source, value.Start, Math.Min(value.Length, TagNames.Longest));
        }

        if (_names == known.Names)
            _names = new TagNames(known.Tags);

        _names.Add(new string([.. name.ToString().TakeWhile(Markup.IsNameCharacter)]));
    }
}
