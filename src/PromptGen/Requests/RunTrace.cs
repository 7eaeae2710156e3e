using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Inputs;
using PromptGen.Replies;

namespace PromptGen.Requests;

/// <summary>The activity and the measurements of one run. Neither holds a value of an input, but for a variant that the file lists.</summary>
internal sealed class RunTrace
{
    private static readonly Meter Meter = new(Tracing.Name);
    private static readonly Counter<long> Runs = Meter.CreateCounter<long>(
        "promptgen.runs",
        "{run}",
        "Runs of a prompt, by how they ended"
    );
    private static readonly Counter<long> Tokens = Meter.CreateCounter<long>(
        "promptgen.tokens",
        "{token}",
        "Tokens that runs have used"
    );
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>(
        "promptgen.run.duration",
        "s",
        "The time of a run, with its retries"
    );

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly List<KeyValuePair<string, object?>> _tags;
    private string? _model;
    private string _outcome = "ok";
    private bool _hasRunOut;

    private RunTrace(Prompt prompt, ChatOptions options)
    {
        var info = prompt.Info;
        _model = options.ModelId;
        _tags = [new("gen_ai.prompt.name", info.Id), new("gen_ai.prompt.version", info.Version)];

        // A caller may give a varied text any value.
        foreach (var (variants, value) in prompt.ChosenVariants())
            _tags.Add(new("promptgen.variant." + variants.Input, variants.Has(value) ? value : "other"));

        Activity = Tracing.Source.StartActivity("prompt " + info.Id);
        foreach (var tag in _tags)
            Activity?.SetTag(tag.Key, tag.Value);

        Activity
            ?.SetTag("promptgen.prompt.id", info.Id)
            .SetTag("promptgen.prompt.version", info.Version)
            .SetTag("promptgen.prompt.hash", info.Hash);
        if (Activity is not null && prompt.Call.Budget is { } budget)
            Tag(Activity, budget);
        if (
            Activity is not null
            && DeclaredTool.Mismatches(prompt.Settings.Tools, options.Tools ?? []).ToList() is [_, ..] mismatches
        )
            Activity.SetTag("promptgen.tools.mismatch", string.Join("; ", mismatches));
    }

    public Activity? Activity { get; }

    /// <summary>Null if nobody listens.</summary>
    public static RunTrace? Start(Prompt prompt, ChatOptions options) =>
        Tracing.Source.HasListeners() || Runs.Enabled || Duration.Enabled || Tokens.Enabled
            ? new RunTrace(prompt, options)
            : null;

    /// <param name="model">The model that answered, which a failover may have chosen.</param>
    /// <param name="usage">What one response used.</param>
    public void NoteUsage(string? model, UsageDetails? usage)
    {
        _model = string.IsNullOrEmpty(model) ? _model : model;
        Count("input", usage?.InputTokenCount);
        Count("cached", usage?.CachedInputTokenCount);
        Count("output", usage?.OutputTokenCount);
    }

    /// <summary>Notes that the run went to its end, and why its reply is no answer if it is none.</summary>
    public void NoteEnd(ReplyFault? fault = null) =>
        (_outcome, _hasRunOut) = (fault is null ? _outcome : OutcomeOf(fault.Reason), true);

    // Only the type is recorded: a message could hold a value.
    public void NoteFailure(Exception fault)
    {
        Activity?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", fault.GetType().FullName);
        _hasRunOut = fault is not OperationCanceledException;
        _outcome = fault is PromptOutputException bad ? OutcomeOf(bad.Reason) : "error";
    }

    public void Stop()
    {
        var tags = TagsWith("promptgen.outcome", _hasRunOut ? _outcome : "cancelled");
        Runs.Add(1, tags);
        Duration.Record((Stopwatch.GetTimestamp() - _start) / (double)Stopwatch.Frequency, tags);
        Activity?.Dispose();
    }

    private static void Tag(Activity run, PromptBudget budget)
    {
        run.SetTag("promptgen.budget.tokens", budget.Tokens).SetTag("promptgen.budget.max_tokens", budget.MaxTokens);
        foreach (var dropped in budget.Dropped)
            run.SetTag(Tracing.DroppedTag(dropped.Key), dropped.Value);
    }

    private static string OutcomeOf(PromptOutputReason reason) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString());

    private void Count(string type, long? tokens)
    {
        if (tokens is { } count)
            Tokens.Add(count, TagsWith("gen_ai.token.type", type));
    }

    private KeyValuePair<string, object?>[] TagsWith(string name, string value) =>
        [.. _tags, new("gen_ai.response.model", _model), new(name, value)];
}
