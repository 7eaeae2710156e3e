using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;

namespace PromptGen.Testing.Reports;

/// <summary>The replies of a model to one variant of one prompt, or to all prompts that have no variants. A mean is over those that have the figure.</summary>
internal sealed record ModelTotals(string Model, string Variant, List<TrialResult> Results)
{
    public const string Note = "Tokens and time are means for one reply.";

    public static readonly string[] Headings =
    [
        "Model",
        "Variant",
        "Pass rate",
        "Tokens in",
        "Tokens out",
        "Time",
        "Cached",
    ];

    public string PassRate =>
        (Results.Count(result => result.Standing == Standing.Passed), Results.Count(result => result.Counts))
            is (var passed, > 0 and var answered)
            ? $"{Figures.Percent((double)passed / answered)} ({passed}/{answered})"
            : "none";

    public string[] Cells =>
        [
            Model,
            Variant,
            PassRate,
            Figures.Number(Results.Average(result => result.Reply?.InputTokens)),
            Figures.Number(Results.Average(result => result.Reply?.OutputTokens)),
            Figures.Time(
                Results.Average(result => result.Reply?.Time?.TotalSeconds) is { } mean
                    ? TimeSpan.FromSeconds(mean)
                    : null
            ),
            Results.Average(result =>
                result.Reply?.InputTokens is null ? null : (long?)(result.Reply.CachedTokens ?? 0)
            )
                is > 0
                    and var cached
                ? Figures.Number(cached)
                : "",
        ];

    public static List<ModelTotals> Of(RunOutcome run)
    {
        var results = run
            .Cases.SelectMany(one => one.Score.Results)
            .Where(result => result.Trial.Filled is not null)
            .ToList();

        // Beside rows of variants, a row without a label would read as a total.
        var plain = results.Exists(result => result.Trial.Variant.Length > 0) ? "(no variant)" : "";
        return
        [
            .. results
                .GroupBy(result => (Model: result.Trial.Answerer, Variant: VariantOf(result.Trial) ?? plain))
                .OrderBy(same => !same.Any(result => result.Trial.Source is ReplySource.Live or ReplySource.Recorded))
                .Select(same => new ModelTotals(same.Key.Model, same.Key.Variant, [.. same])),
        ];
    }

    private static string? VariantOf(Trial trial) =>
        trial.Variant.Length == 0 ? null : $"{trial.Target.File.PromptId}: {trial.Variant}";
}
