using PromptGen.Shared;

namespace PromptGen.Guarding;

/// <summary>Finds the characters of one untrusted segment that would change the markup around it.</summary>
/// <param name="segments">All of the text.</param>
/// <param name="index">The segment.</param>
/// <param name="offsets">Takes their places within it, in no order.</param>
internal readonly struct BreachFinder(List<Segment> segments, int index, List<int> offsets)
{
    private const int FarthestBracket = 1024;

    /// <summary>Seeking a few names beats looking at each bracket, as the <c>UntrustedHtml</c> benchmark shows.</summary>
    private const int MostNamesSought = 16;

    private ReadOnlySpan<char> Text => segments[index].Text;

    /// <summary>The brackets that start one of the template's tags.</summary>
    public void FindTags(TagNames tags, bool mayContinue)
    {
        var last = Text.LastIndexOf('<');
        if (last < 0)
            return;

        // The last bracket's name may lie in a later segment.
        List<int> brackets = [last];
        if (tags.All.Count > MostNamesSought)
            new BreachFinder(segments, index, brackets).FindEach('<');
        else
            brackets.AddRange(tags.All.SelectMany(BracketsBefore));

        foreach (var bracket in brackets)
        {
            if (tags.StartAt(CursorAt(bracket), mayContinue, out _))
                offsets.Add(bracket);
        }
    }

    /// <summary>Where a bracket before the segment is not ours to change: the character with which the segment would make it a tag.</summary>
    public void FindCompletion(TagNames tags, bool mayContinue)
    {
        var bracket = CursorAt(0);
        bracket.Retreat();
        for (var steps = 0; steps < FarthestBracket && IsWithinTagStart(bracket.Current); steps++)
            bracket.Retreat();

        if (bracket.Current != '<' || bracket.IsUntrusted || !tags.StartAt(bracket, mayContinue, out var nameEnd))
            return;

        var own =
            nameEnd.Segment > index ? Text.Length
            : nameEnd.Segment == index ? nameEnd.Offset
            : 0;
        for (var at = 0; at < own; at++)
        {
            if (TagNames.IsGap(Text[at]))
                continue;

            offsets.Add(at);
            return;
        }
    }

    /// <summary>What would leave the attribute or the tag that the segment stands in.</summary>
    public void FindExits(Surroundings around)
    {
        if (around.Quote != default)
            FindEach(around.Quote);
        if (!around.IsInTag)
            return;

        FindEach('>');

        // The quotes of a guarded segment are the template's, as in a list of attributes.
        if (segments[index].Trust == Trust.Guarded)
            return;

        FindEach('"');
        FindEach('\'');
        var following = CursorAt(Text.Length - 1);
        following.Advance();
        if (Text is [.., '/'] && following.Current == '>')
            offsets.Add(Text.Length - 1);
    }

    /// <summary>The first mark of each run that starts a line and is long enough to end the fence.</summary>
    public void FindBlockEnds(Fence fence)
    {
        for (var start = NextRun(fence, 0, out var end); start >= 0; start = NextRun(fence, end, out end))
        {
            var before = CursorAt(start);
            var length = end - start + MarksAfter(end, fence);
            for (before.Retreat(); before.Current == fence.Mark && !before.IsUntrusted; before.Retreat())
                length++;

            while (before.Current is ' ' or '\t')
                before.Retreat();

            if (length >= fence.Length && before.Current is '\n' or '\r' or Markup.Break)
                offsets.Add(start);
        }
    }

    /// <summary>Enough marks of each run that no part of it is long enough to end the fence.</summary>
    public void FindInlineEnds(Fence fence)
    {
        for (var start = NextRun(fence, 0, out var end); start >= 0; start = NextRun(fence, end, out end))
        {
            var before = CursorAt(start);
            var length = end - start + MarksAfter(end, fence);
            for (before.Retreat(); before.Current == fence.Mark && length < fence.Length; before.Retreat())
                length++;

            for (var at = start; at < end && length >= fence.Length; at += fence.Length)
                offsets.Add(at);
        }
    }

    private static int Next(ReadOnlySpan<char> text, char sought, int from) =>
        text.Slice(from).IndexOf(sought) is >= 0 and var found ? from + found : -1;

    private static bool IsWithinTagStart(char next) =>
        next == '/' || TagNames.IsGap(next) || Markup.IsNameCharacter(next);

    private Cursor CursorAt(int offset) => new(segments, index, offset);

    private List<int> BracketsBefore(string name)
    {
        var text = Text;
        var brackets = new List<int>();
        for (
            var from = 0;
            text.Slice(from).IndexOf(name.AsSpan().TrimEnd(Markup.AnyNumber), StringComparison.OrdinalIgnoreCase)
                is >= 0
                    and var found;
            from += found + 1
        )
        {
            var before = from + found - 1;
            while (before >= 0 && (text[before] == '/' || TagNames.IsGap(text[before])))
                before--;

            if (before >= 0 && text[before] == '<')
                brackets.Add(before);
        }

        return brackets;
    }

    private void FindEach(char sought)
    {
        var text = Text;
        for (var at = Next(text, sought, 0); at >= 0; at = Next(text, sought, at + 1))
            offsets.Add(at);
    }

    private int NextRun(Fence fence, int from, out int end)
    {
        var text = Text;
        var start = fence == default ? -1 : Next(text, fence.Mark, from);
        end = start + 1;
        while (start >= 0 && end < text.Length && text[end] == fence.Mark)
            end++;

        return start;
    }

    /// <summary>How many marks carry on a run in the following segments, up to the fence's length.</summary>
    private int MarksAfter(int end, Fence fence)
    {
        var (next, count) = (CursorAt(end - 1), 0);
        for (next.Advance(); next.Current == fence.Mark && count < fence.Length; next.Advance())
            count++;

        return count;
    }
}
