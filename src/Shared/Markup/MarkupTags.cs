#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>Finds the tags in a template's text, and the values that stand within them.</summary>
internal sealed class MarkupTags(Markup markup, bool isFragment)
{
    private readonly string _text = markup.Skeleton;
    private readonly List<(int Start, int End)> _quoted = [];

    public void Scan()
    {
        for (var at = _text.IndexOf('<'); at >= 0; at = _text.IndexOf('<', at))
            at = ReadTag(at) ?? at + 1;

        if (isFragment)
            ReadLoneAttributes();
    }

    private char At(int index) => index < _text.Length ? _text[index] : Markup.Break;

    private bool IsName(int index) => Markup.IsNameCharacter(At(index)) || At(index) == Markup.Hole;

    /// <returns>Where the tag ends, or null if the bracket is prose, as in "a &lt;b then".</returns>
    private int? ReadTag(int bracket)
    {
        var start = At(bracket + 1) == '/' ? bracket + 2 : bracket + 1;
        if (!char.IsLetter(At(start)) && At(start) is not ('_' or Markup.Hole))
            return null;

        var nameEnd = start;
        while (IsName(nameEnd))
            nameEnd++;

        _quoted.Clear();
        if (ReadAttributes(nameEnd) is not { } end)
            return null;

        markup.TagNames.Add((start, nameEnd));

        // Brackets around a value alone may as well hold an address.
        foreach (var hole in markup.Between(At(start) == Markup.Hole ? nameEnd : start, end))
            markup.Around[hole].IsInTag = true;

        _quoted.ForEach(NoteQuoted);
        return end;
    }

    private int? ReadAttributes(int at)
    {
        while (at < _text.Length && At(at) != '>')
        {
            if (At(at) == '=')
                at = ReadValue(at);
            else if (IsName(at) || char.IsWhiteSpace(At(at)) || At(at) is '/' or ',')
                at++;
            else
                return null;
        }

        return at < _text.Length ? at + 1
            : isFragment ? _text.Length
            : null;
    }

    /// <returns>Where the value after an equals sign ends.</returns>
    private int ReadValue(int equals)
    {
        var at = equals + 1;
        while (char.IsWhiteSpace(At(at)))
            at++;

        if (At(at) is '"' or '\'')
        {
            var close = _text.IndexOfAny([At(at), Markup.Break], at + 1) is >= 0 and var found ? found : _text.Length;
            _quoted.Add((at, close));
            return At(close) == At(at) ? close + 1 : close;
        }

        while (!char.IsWhiteSpace(At(at)) && At(at) is not ('<' or '>' or Markup.Break))
            at++;

        return at;
    }

    // The tag that these belong to is written where the fragment is printed.
    private void ReadLoneAttributes()
    {
        _quoted.Clear();
        for (var at = _text.IndexOf('='); at >= 0; at = _text.IndexOf('=', at))
            at = at > 0 && IsName(at - 1) ? ReadValue(at) : at + 1;

        _quoted.ForEach(NoteQuoted);
    }

    private void NoteQuoted((int Start, int End) value)
    {
        foreach (var hole in markup.Between(value.Start, value.End))
            (markup.Around[hole].IsInTag, markup.Around[hole].Quote) = (false, _text[value.Start]);
    }
}
