using Microsoft.Extensions.AI;
using PromptGen.Requests;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

internal enum ReplySource
{
    /// <summary>The case asks nothing of a reply, or there is none.</summary>
    None,
    Canned,
    Recorded,
    Live,
}

/// <summary>A case with one choice of variants, and its rendered request.</summary>
/// <param name="Variant">As in <c>style=formal</c>, or empty if nothing is left to vary.</param>
/// <param name="Prompt">The filled prompt.</param>
/// <param name="Messages">What it sends.</param>
internal sealed record Request(string Variant, Prompt Prompt, IList<ChatMessage> Messages)
{
    /// <summary>The environments that apply to the prompt, or null if none does.</summary>
    public string? Environment => Prompt.Settings.Environments is [_, ..] names ? string.Join(",", names) : null;
}

/// <summary>One check of one request against one reply: what a report counts.</summary>
internal sealed record Trial(TestTarget Target)
{
    /// <summary>Null if the prompt could not be filled.</summary>
    public FilledRow? Filled { get; init; }

    public Request? Request => Filled?.Request;

    public RowKey? RowKey =>
        Filled is var (row, one, request) ? new(one.Name, row.StoredKey, request.Variant, request.Environment) : null;

    /// <summary>The model that was asked for in place of the prompt's own.</summary>
    public string? Model { get; init; }

    /// <summary>Which of the repeats it is, from 1.</summary>
    public int Run { get; init; } = 1;

    public ReplySource Source { get; init; }

    /// <summary>What was stored for it, which may be stale.</summary>
    public RecordedReply? Recorded { get; init; }

    /// <summary>What is known to be wrong before it runs.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public string Variant => Request?.Variant ?? "";

    /// <summary>Who answers, or in brackets why no model does.</summary>
    public string Answerer =>
        Model
        ?? Source switch
        {
            ReplySource.Canned => "(canned reply)",
            _ when Filled is null => "(no reply)",
            ReplySource.None when !Filled.Case.NeedsReply => "(request only)",
            _ => Filled.Request.Prompt.Settings.Model ?? "(the client's model)",
        };
}
