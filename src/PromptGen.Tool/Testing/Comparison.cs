using PromptGen.Requests;
using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>One row of the comparison: a model with one variant of one prompt, or with all prompts that have no variants.</summary>
internal sealed record Comparison(string Model, string Variant, Tally Tally)
{
    public static readonly string[] Headings = ["Model", "Variant", "Pass rate", "Tokens in", "Tokens out", "Time"];

    public string[] Cells =>
        [
            Model,
            Variant,
            Tally.PassRate,
            Figures.Number(Tally.InputTokens),
            Figures.Number(Tally.OutputTokens),
            Figures.Time(Tally.Time),
        ];

    public static List<Comparison> Of(List<TrialResult> results)
    {
        // Beside rows of variants, a row without a label would read as a total.
        var plain = results.Exists(result => result.Trial.Variant.Length > 0) ? "(no variant)" : "";
        return
        [
            .. results
                .GroupBy(result => (Model: ModelOf(result.Trial), Variant: VariantOf(result.Trial) ?? plain))
                .OrderBy(same => !same.Any(result => result.Trial.Source is ReplySource.Live or ReplySource.Recorded))
                .Select(same => new Comparison(same.Key.Model, same.Key.Variant, new Tally([.. same]))),
        ];
    }

    /// <summary>Who answered, or in brackets why no model did.</summary>
    public static string ModelOf(Trial trial) =>
        trial.Model
        ?? trial.Source switch
        {
            ReplySource.Canned => "(canned reply)",
            ReplySource.None when trial is { Request: not null, Target.Case.Expect.Count: 0 } => "(request only)",
            ReplySource.None => "(no reply)",
            _ => trial.Request!.Prompt.Settings.Model ?? "(the client's model)",
        };

    private static string? VariantOf(Trial trial) =>
        trial.Variant.Length == 0 ? null : $"{trial.Target.File.PromptId}: {trial.Variant}";
}
