namespace PromptGen.Replies;

/// <summary>How sure it is that a piece of JSON is the answer. The higher outranks the lower.</summary>
internal enum Rank
{
    InSentence,
    Alone,
}

/// <summary>A stretch of a reply that is JSON, or was meant to be.</summary>
internal readonly record struct Candidate(int Start, int End, Rank Rank)
{
    /// <summary>Why it cannot be read, or null if it can.</summary>
    public string? Problem { get; init; }

    /// <summary>Where <see cref="Problem"/> is.</summary>
    public int ProblemAt { get; init; }

    /// <summary>Whether brackets around it make it part of something that could not be read.</summary>
    public bool IsEnclosed { get; init; }
}
