using System.Text.Json;
using PromptGen.Values;

namespace PromptGen.Testing.Recording;

/// <summary>What a judge said of a part of a reply.</summary>
internal sealed record Verdict(string Path, string Criterion, bool Passed, string Reason);

/// <summary>A call of a tool by the model.</summary>
internal sealed record ToolCall(string Name, JsonElement Arguments)
{
    public override string ToString() => Name + JsonPrinter.Print(JsonValues.From(Arguments), indent: 0);
}

/// <summary>What the repeats of one request to one model have in common.</summary>
internal readonly record struct ReplyKey(RowKey Row, string? Model, bool IsCanned);

/// <summary>What all replies to one row have in common.</summary>
internal readonly record struct RowKey(string Case, string? Row, string Variant, string? Environment);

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

    /// <summary>In a case with data, the key of its row.</summary>
    public string? Row { get; init; }

    public ReplyKey Key => new(new RowKey(Case, Row, Variant, Environment), Model, IsCanned);

    public int Run { get; init; } = 1;

    /// <summary>How often the model was asked, if its first reply did not fit.</summary>
    public int Attempts { get; init; } = 1;

    /// <summary>Null if the prompt has no tools, or format 1 did not store them.</summary>
    public IReadOnlyList<ToolCall>? Calls { get; init; }

    public long? CachedTokens { get; init; }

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
