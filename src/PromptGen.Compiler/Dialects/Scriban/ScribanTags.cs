using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using Scriban.Parsing;

namespace PromptGen.Compiler.Dialects;

/// <summary>Where a Scriban template's <c>{{ }}</c> tags stand, which its syntax tree does not keep.</summary>
internal sealed class ScribanTags
{
    private readonly Span _body;
    private readonly List<Span> _tags = [];
    private readonly Stack<Span> _openBlocks = [];
    private readonly Span? _unclosed;

    public ScribanTags(Span body, string text)
    {
        _body = body;
        var (startsStatement, run) = (false, 0);
        foreach (var token in new Lexer(text))
        {
            if (token.Type == TokenType.Eof)
                break;

            var start = Math.Max(0, Math.Min(text.Length, token.Start.Offset));
            var span = body.File.Between(
                body.Start + start,
                body.Start + Math.Max(start, Math.Min(text.Length, token.End.Offset + 1))
            );
            if (token.Type is TokenType.CodeEnter or TokenType.EscapeEnter)
            {
                _unclosed = span;
            }
            else if (token.Type is TokenType.CodeExit or TokenType.EscapeExit && _unclosed is { } open)
            {
                if (token.Type == TokenType.CodeExit)
                    _tags.Add(open.To(span));
                _unclosed = null;
            }
            else if (token.Type == TokenType.Identifier && startsStatement)
            {
                TrackBlock(span);
            }

            startsStatement = token.Type is TokenType.CodeEnter or TokenType.NewLine or TokenType.SemiColon;

            // Scriban builds a long chain without recursing, then recurses to print it in a message.
            run = token.Type == TokenType.CodeEnter ? 0 : run + 1;
            if (run > 10 * Limits.Chain)
                throw new ProblemException(
                    Problems.Limit(span, "One tag is past the limit of 2,000 words and symbols. Split it into several.")
                );
        }
    }

    public Span? UnendedBlock() => _openBlocks.Count > 0 ? _openBlocks.Peek() : null;

    public Span? Enclosing(int offset) =>
        _tags.FindIndex(tag => tag.Start <= offset && offset < tag.End) is >= 0 and var at ? _tags[at] : null;

    /// <summary>Scriban lets the last tag run to the end of the file, which would swallow text.</summary>
    public void RefuseUnclosed()
    {
        if (_unclosed is { } open)
            throw new ProblemException(
                Problems.Syntax(open, $"This '{open.Text}' is never closed. {Problems.LiteralAdvice}")
            );
    }

    /// <summary>Takes out the indentation and break of each line that holds only tags that print nothing, or only an include.</summary>
    public IReadOnlyList<Node> RemoveControlLines(IReadOnlyList<Node> nodes)
    {
        var printing = nodes
            .Descendants()
            .Where(node => node is PrintNode or IncludeNode)
            .OrderBy(node => node.Span.Start)
            .ToList();
        var (file, next) = (_body.File, 0);
        var cuts = new List<Span>();
        var aloneIncludes = new HashSet<int>();
        for (var first = 0; first < _tags.Count; first++)
        {
            var last = first;
            while (last + 1 < _tags.Count && SkipBlanks(_tags[last].End, 1) == _tags[last + 1].Start)
                last++;

            var group = _tags[first].To(_tags[last]);
            var (start, end) = (SkipBlanks(group.Start, -1), SkipBlanks(group.End, 1));
            var inside = new List<Node>();
            for (; next < printing.Count && printing[next].Span.Start < group.End; next++)
                inside.Add(printing[next]);

            // After "{{-" the line has already joined the one above, and its break is that line's.
            var ownsLine =
                (start == _body.Start || file.Text[start - 1] == '\n')
                && (end == _body.End || file.Text[end] == '\n')
                && file.Text[group.Start + 2] != '-';
            if (ownsLine && inside.Count == 0)
            {
                cuts.Add(file.Between(start, end + 1));
            }
            else if (
                ownsLine
                && first == last
                && inside is [IncludeNode include]
                && end < _body.End
                && file.Text[group.End - 3] is not ('-' or '~')
            )
            {
                cuts.Add(file.Between(group.End, end + 1));
                aloneIncludes.Add(include.Span.Start);
            }

            first = last;
        }

        var ends = cuts.ConvertAll(cut => cut.End);
        return nodes.Rewrite(siblings =>
            siblings.Select(node =>
                node switch
                {
                    TextNode text => text with { Span = Outside(text.Span, cuts, ends) },
                    IncludeNode include when aloneIncludes.Contains(include.Span.Start) => include with
                    {
                        OwesLineBreak = true,
                    },
                    _ => node,
                }
            )
        );
    }

    // A cut always touches a tag, so it can only take the start or the end of a stretch of text.
    private static Span Outside(Span text, List<Span> cuts, List<int> ends)
    {
        var (start, end) = (text.Start, text.End);
        var found = ends.BinarySearch(start + 1);
        for (var i = found < 0 ? ~found : found; i < cuts.Count && cuts[i].Start < end; i++)
        {
            if (cuts[i].Start <= start)
                start = cuts[i].End;
            else
                end = cuts[i].Start;
        }

        return text.File.Between(start, end);
    }

    private int SkipBlanks(int at, int step)
    {
        while ((step > 0 ? at < _body.End : at > _body.Start) && _body.File.Text[step > 0 ? at : at - 1] is ' ' or '\t')
            at += step;
        return at;
    }

    private void TrackBlock(Span word)
    {
        if (
            word.Text is "if" or "for" or "case" or "while" or "capture" or "func"
            && (word.End == _body.End || _body.File.Text[word.End] != '.')
        )
            _openBlocks.Push(word);
        else if (word.Text == "end" && _openBlocks.Count > 0)
            _openBlocks.Pop();
    }
}
