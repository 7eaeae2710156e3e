using PromptGen.Requests;

namespace PromptGen.AspNetCore.Serving;

/// <summary>One step of an <see cref="AnswerStream"/>. It has exactly one of the three.</summary>
internal sealed record AnswerUpdate
{
    /// <summary>What follows in a free-text reply. It never splits a surrogate pair.</summary>
    public string? Text { get; init; }

    /// <summary>All of a typed reply so far, in the file's spelling.</summary>
    public string? PartialJson { get; init; }

    /// <summary>The checked reply, which comes last.</summary>
    public Answer? Result { get; init; }
}
