namespace PromptGen.Testing.Recording;

/// <summary>What a judge said of a part of a reply.</summary>
internal sealed record Verdict(string Path, string Criterion, bool Passed, string Reason);

/// <summary>One reply, with all that a later run needs to check it without a model.</summary>
/// <param name="Case">The name of its case.</param>
/// <param name="Variant">The choice of variants.</param>
/// <param name="Request">The hash of the request that it answers.</param>
/// <param name="Text">The reply.</param>
internal sealed record RecordedReply(string Case, string Variant, string Request, string Text)
{
    /// <summary>The model that was asked for in place of the prompt's own.</summary>
    public string? Model { get; init; }

    /// <summary>The environments in force, since each may send other settings.</summary>
    public string? Environment { get; init; }

    public int Run { get; init; } = 1;

    /// <summary>Whether it is the case's own reply, which is stored only for its verdicts.</summary>
    public bool IsCanned { get; init; }

    /// <summary>Why it is no answer, which its text alone may not show.</summary>
    public string? Fault { get; init; }

    public long? InputTokens { get; init; }

    public long? OutputTokens { get; init; }

    /// <summary>Not stored, so that recording the same replies again changes no line.</summary>
    public TimeSpan? Time { get; init; }

    public IReadOnlyList<Verdict> Verdicts { get; init; } = [];
}
