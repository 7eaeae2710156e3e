using PromptGen.Parsing;

namespace PromptGen.Replies;

/// <summary>Finds the JSON in a reply, outside its reasoning, in one pass from left to right.</summary>
internal sealed class ReplyScanner
{
    private readonly string _text;
    private readonly bool _findsScalars;
    private readonly List<Candidate> _candidates = [];

    /// <summary>Open brackets that start no JSON, each with the number of candidates before it. Null stands for either kind.</summary>
    private readonly Stack<(char? Close, int Before)> _strayBrackets = [];

    /// <summary>Runs of candidates that stand within stray brackets. None overlaps another.</summary>
    private readonly Stack<(int First, int End)> _enclosed = [];

    /// <summary>How many characters may still be read a second time. It keeps the work linear.</summary>
    private long _rereading;
    private string? _openTag;
    private int _origin;
    private bool _isLineStart = true;
    private bool _endsInDraft;
    private ReplyFault? _fault;

    private ReplyScanner(string text, bool findsScalars)
    {
        _text = text;
        _findsScalars = findsScalars;
        _rereading = (8L * text.Length) + 65_536;
    }

    /// <param name="text">The reply.</param>
    /// <param name="findsScalars">Whether a number, text or bool that stands alone is a candidate too.</param>
    /// <param name="candidates">What was found, in order.</param>
    /// <returns>Null, or why no candidate can be trusted.</returns>
    public static ReplyFault? Scan(string text, bool findsScalars, out List<Candidate> candidates)
    {
        var scanner = new ReplyScanner(text, findsScalars);
        candidates = scanner._candidates;
        return scanner.Run();
    }

    /// <summary>Whether JSON that follows the start of a reply would be its first, and outside all reasoning, brackets and strings.</summary>
    public static bool LeavesNothingOpen(string start)
    {
        var scanner = new ReplyScanner(start, findsScalars: false);
        return scanner.Run() is null
            && scanner is { _candidates.Count: 0, _strayBrackets.Count: 0, _endsInDraft: false };
    }

    private ReplyFault? Run()
    {
        var at = 0;
        while (at < _text.Length && _rereading >= 0)
            at = Step(at);

        if (_rereading < 0)
            return new ReplyFault(PromptOutputReason.Malformed, "it has too many brackets that are never closed");
        if (_openTag is not null)
            return new ReplyFault(
                PromptOutputReason.CutOff,
                $"it is cut off inside its reasoning; <{_openTag}> is never closed"
            );

        foreach (var (first, end) in _enclosed)
        {
            for (var i = first; i < end; i++)
                _candidates[i] = _candidates[i] with { IsEnclosed = true };
        }

        return _fault;
    }

    /// <summary>Deals with what starts at a position, and returns where to go on.</summary>
    private int Step(int at)
    {
        var next = _text[at];
        if (char.IsWhiteSpace(next) || next == '\uFEFF')
        {
            _isLineStart |= next is '\n' or '\r';
            return at + 1;
        }

        var startsLine = _isLineStart;
        _isLineStart = false;
        if (ReasoningTag.At(_text, at) is { } tag)
            return PassTag(tag);
        if (_openTag is not null)
            return next is '{' or '[' ? PassDraft(at) : at + 1;
        if (next is '{' or '[')
            return ReadBrackets(at);
        if (next is '}' or ']')
            CloseStrayBracket(next);

        return _findsScalars && startsLine ? ReadScalar(at) : at + 1;
    }

    private int PassTag(ReasoningTag tag)
    {
        if (!tag.IsClosing)
        {
            _openTag ??= tag.Name;
        }
        else if (_openTag is null)
        {
            // Some services put the opening tag in the prompt, so all before a lone closing tag is reasoning.
            _candidates.Clear();
            _strayBrackets.Clear();
            _enclosed.Clear();
            _fault = null;
        }
        else if (_openTag == tag.Name)
        {
            _openTag = null;
        }

        _origin = tag.End;
        _isLineStart = true;
        return tag.End;
    }

    /// <summary>Steps over JSON within reasoning, since a tag in one of its strings is data.</summary>
    private int PassDraft(int start)
    {
        var json = LenientJson.ReadAt(_text, start);
        _endsInDraft |= json.End == JsonEnd.CutOff;
        return json.End == JsonEnd.Complete ? json.Position : Reread(start, json);
    }

    private int ReadScalar(int start)
    {
        var json = LenientJson.ReadAt(_text, start);
        var isComplete = json.End == JsonEnd.Complete;
        if (!isComplete || !ReplyLayout.EndsAlone(_text, json.Position) || EndsSentence(json.Position))
            return Reread(start, json);

        _candidates.Add(new Candidate(start, json.Position, Rank.Alone));
        return json.Position;
    }

    // "1." on a line is the number of an item.
    private bool EndsSentence(int end) => end < _text.Length && _text[end] == '.';

    private int ReadBrackets(int start)
    {
        var json = LenientJson.ReadAt(_text, start);
        var rank = ReplyLayout.StartsAlone(_text, start, _origin) ? Rank.Alone : Rank.InSentence;
        var candidate = new Candidate(start, json.Position, rank) { ProblemAt = json.Position };
        if (json.End == JsonEnd.Complete)
            return AddComplete(candidate);
        if (json.End == JsonEnd.CutOff)
            return EndCutOff(candidate);

        candidate = candidate with { Problem = json.Problem };
        return json.IsClearlyJson ? AddBroken(candidate, json.Depth) : PassStrayBracket(candidate, json);
    }

    private int AddComplete(Candidate candidate)
    {
        if (ReplyLayout.GoesOn(_text, candidate.Start, candidate.End))
            return AddBroken(candidate with { Problem = "it goes on after its closing bracket" }, depth: 1);

        // If a closing bracket turns up after the next items, this one closed a list too early.
        var isInList = _strayBrackets.Count > 0 && _strayBrackets.Peek().Close is null;
        if (!isInList && ReplyLayout.IsFollowedByItem(_text, candidate.End))
            _strayBrackets.Push((null, _candidates.Count));

        _candidates.Add(
            ReplyLayout.EndsAlone(_text, candidate.End) ? candidate : candidate with { Rank = Rank.InSentence }
        );
        return candidate.End;
    }

    private int EndCutOff(Candidate candidate)
    {
        var isBare = ReplyLayout.SkipSpace(_text, candidate.Start + 1) == _text.Length;
        if (candidate.Rank == Rank.Alone || !isBare)
            _fault = new ReplyFault(PromptOutputReason.CutOff, "the JSON is cut off before its end");
        return _text.Length;
    }

    /// <summary>Takes all of a broken value as one candidate, so that no part of it can pass for the answer.</summary>
    private int AddBroken(Candidate candidate, int depth)
    {
        var end = EndOfBroken(candidate, depth);
        candidate = candidate with { End = end ?? _text.Length };
        _candidates.Add(candidate);

        // With its quotes in doubt, it may have swallowed the answer or the end of the reasoning.
        if (end is null || ReasoningTag.ClosesWithin(_text, candidate.Start, candidate.End))
            _fault ??= ReplyFault.Malformed(_text, candidate);
        return candidate.End;
    }

    private int? EndOfBroken(Candidate candidate, int depth)
    {
        var isFenced = ReplyLayout.FollowsFence(_text, candidate.Start);
        var isInString = false;
        for (var at = candidate.ProblemAt; at < _text.Length; at++)
        {
            var next = _text[at];
            if (next == '"')
                isInString = !isInString;
            else if (isInString)
                at += next == '\\' ? 1 : 0;
            else if (ReasoningTag.At(_text, at) is { IsClosing: true } || (isFenced && ReplyLayout.IsFence(_text, at)))
                return at;
            else if (next is '{' or '[')
                depth++;
            else if (next is '}' or ']')
                depth--;

            if (depth == 0)
                return at + 1;
        }

        return null;
    }

    private int PassStrayBracket(Candidate candidate, LenientJson json)
    {
        var (open, fault) = (_text[candidate.Start], _text[json.Position]);
        var isInterval = open == '[' && fault == ')';
        var isDoubled = open == '{' && fault == '{';
        if (isInterval || isDoubled)
            return Reread(candidate.Start, json);

        // Brackets that fill their line, as in [apple, pear] or {approved = true}, are no link, footnote or placeholder.
        var close = open == '{' ? '}' : ']';
        var end = candidate.Rank == Rank.Alone ? _text.IndexOfAny(['{', '[', close], json.Position) + 1 : 0;
        if (end > 0 && (_text[end - 1] != close || ReplyLayout.EndsAlone(_text, end)))
            _candidates.Add(candidate with { End = end });
        else if (json.HasItems)
            _candidates.Add(candidate with { Rank = Rank.InSentence });

        _strayBrackets.Push((close, _candidates.Count));
        return Reread(candidate.Start, json);
    }

    private void CloseStrayBracket(char close)
    {
        if (_strayBrackets.Count == 0 || (_strayBrackets.Peek().Close ?? close) != close)
            return;

        var first = _strayBrackets.Pop().Before;
        while (_enclosed.Count > 0 && _enclosed.Peek().First >= first)
            _enclosed.Pop();
        _enclosed.Push((first, _candidates.Count));
    }

    private int Reread(int start, LenientJson json)
    {
        _rereading -= json.Position - start;
        return start + 1;
    }
}
