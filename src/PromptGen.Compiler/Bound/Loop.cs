namespace PromptGen.Compiler.Bound;

internal enum LoopFact
{
    Index,
    First,
    Last,
    Length,

    /// <summary>The index from the end.</summary>
    RIndex,
    Even,
    Odd,
    Changed,
}

internal static class LoopFactNames
{
    /// <summary>What templates and the Scriban text call it.</summary>
    public static string Name(this LoopFact fact) => fact.ToString().ToLowerInvariant();
}

/// <summary>One loop, and which facts about it the template asks for.</summary>
internal sealed class Loop
{
    private readonly HashSet<LoopFact> _facts = [];

    public IEnumerable<LoopFact> Facts => _facts.OrderBy(fact => fact.Name(), StringComparer.Ordinal);

    public bool IsWhile { get; init; }

    /// <summary>For a section over a value of any type: whether that is a list, and so whether this is a loop at all.</summary>
    public BoundExpression? OnlyIf { get; init; }

    /// <summary>The current key, where it is not the index.</summary>
    public BoundExpression? Key { get; init; }

    public BoundLoopFact Ask(LoopFact fact)
    {
        _facts.Add(fact);
        return new BoundLoopFact(this, fact);
    }
}
