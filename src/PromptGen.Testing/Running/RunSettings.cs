using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;
using PromptGen.Requests;
using PromptGen.Shared;
using PromptGen.Testing.Checking;

namespace PromptGen.Testing.Running;

/// <summary>A client, and what to lay over a prompt's settings to reach one model through it.</summary>
internal sealed record TestModel(IChatClient Client, ChatOptions? Options)
{
    /// <summary>How long the client has waited for a rate limit, which is not the model's time.</summary>
    public Func<TimeSpan> Waited { get; init; } = () => TimeSpan.Zero;

    /// <summary>The prompt's own model, as its service calls it.</summary>
    public static string? IdOf(Prompt prompt) =>
        prompt.Settings.Model is { } model ? ModelName.Split(model).Model : null;
}

internal sealed record RunSettings
{
    public const int UsualParallel = 4;

    /// <summary>Gives the model of a name, or without one the prompt's own. Null offline.</summary>
    public Func<Prompt, string?, TestModel>? Connect { get; init; }

    /// <summary>Gives the model that judges a prompt's replies. Null if only recorded verdicts count.</summary>
    public Func<Prompt, TestModel>? ConnectJudge { get; init; }

    /// <summary>The models to compare, or offline those whose recordings count. None means each prompt's own, or offline all.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>How often each model answers each case.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>How many trials run at a time.</summary>
    public int Parallel { get; init; } = UsualParallel;

    public bool Records { get; init; }

    /// <summary>Whether a live run asks only for the replies that are absent or stale.</summary>
    public bool AsksOnlyForMissing { get; init; }

    /// <summary>How many rows of each data file to take. Null for all.</summary>
    public int? Sample { get; init; }

    /// <summary>Whether a skipped case fails.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether a recorded reply counts even if it answers another request.</summary>
    public bool TakesStale { get; init; }

    public IReadOnlyList<IEvaluator> Evaluators { get; init; } = [];

    public Func<string, int> CountTokens { get; init; } = TokenCount.Of;
}
