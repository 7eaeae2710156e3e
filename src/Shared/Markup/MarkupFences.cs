#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>
/// Finds the code fences in a template's text, and the values that stand within them. Prompts write fences as Markdown has
/// them and also within a line, and may mention one in prose, so a value is fenced if any of three readings says so.
/// </summary>
internal sealed class MarkupFences(Markup markup)
{
    public const int Shortest = 3;

    private static readonly char[] Stops = ['`', '~', Markup.Break];

    private readonly string _text = markup.Skeleton;
    private Run? _block;
    private Run? _unpaired;
    private Run? _previous;

    public void Scan()
    {
        for (var at = _text.IndexOfAny(Stops); at >= 0; at = _text.IndexOfAny(Stops, at))
        {
            var start = at++;
            while (at < _text.Length && _text[at] == _text[start])
                at++;

            if (_text[start] == Markup.Break)
                EndMessage(start);
            else if (at - start >= Shortest)
                Take(new Run(new Fence(_text[start], at - start), start, StartsLine(start), RestOfLine(at)));
        }

        markup.OpenFence = _block?.Fence ?? default;
        EndMessage(_text.Length);
    }

    private void Take(Run run)
    {
        ReadAsMarkdown(run);
        ReadAsPairs(run);
        if (_previous is { } before && run.Ends(before) && run.Start <= before.End + before.Rest.Length)
            NoteInline(before, run);

        _previous = run;
    }

    private void ReadAsMarkdown(Run run)
    {
        if (_block is null)
            _block = run.OpensBlock ? run : null;
        else if (run.ClosesBlock && run.Ends(_block))
            EndBlock(run.Start);
    }

    private void ReadAsPairs(Run run)
    {
        if (_unpaired is not { } opening)
        {
            _unpaired = run;
        }
        else if (run.Ends(opening))
        {
            _unpaired = null;
            if (!opening.OpensBlock || !run.ClosesBlock)
                NoteInline(opening, run);
        }
    }

    private void EndMessage(int end)
    {
        EndBlock(end);
        _unpaired = _previous = null;
    }

    private void EndBlock(int end)
    {
        foreach (var hole in markup.Between(_block?.End ?? end, end))
            markup.Around[hole].Block = _block!.Fence;

        _block = null;
    }

    private void NoteInline(Run opening, Run closing)
    {
        foreach (var hole in markup.Between(opening.End, closing.Start))
            markup.Around[hole].Inline = opening.Fence;
    }

    private bool StartsLine(int at)
    {
        while (at > 0 && _text[at - 1] is ' ' or '\t')
            at--;

        return at == 0 || _text[at - 1] is '\n' or Markup.Break;
    }

    private string RestOfLine(int at) =>
        _text.Substring(at, (_text.IndexOfAny(['\n', Markup.Break], at) is >= 0 and var end ? end : _text.Length) - at);

    /// <summary>Three or more of a fence's mark, with what follows them on their line.</summary>
    private sealed record Run(Fence Fence, int Start, bool StartsLine, string Rest)
    {
        public int End => Start + Fence.Length;

        public bool OpensBlock => StartsLine && Rest.IndexOf(Fence.Mark) < 0;

        public bool ClosesBlock => StartsLine && string.IsNullOrWhiteSpace(Rest);

        public bool Ends(Run opening) => Fence.Mark == opening.Fence.Mark && Fence.Length >= opening.Fence.Length;
    }
}
