using PromptGen.Testing.Running;

namespace PromptGen.Tool.Testing;

/// <summary>The figures of some trials. A mean is over the replies that have the figure, and null if none has.</summary>
internal sealed class Tally(IReadOnlyCollection<TrialResult> results)
{
    public int Total => results.Count;

    /// <summary>Rounded down, so that 100% means all.</summary>
    public string PassRate => $"{100 * this[Standing.Passed] / Total}% ({this[Standing.Passed]}/{Total})";

    public double? InputTokens => results.Average(result => result.Reply?.InputTokens);

    public double? OutputTokens => results.Average(result => result.Reply?.OutputTokens);

    public TimeSpan? Time =>
        results.Average(result => result.Reply?.Time?.TotalSeconds) is { } mean ? TimeSpan.FromSeconds(mean) : null;

    public int this[Standing standing] => results.Count(result => result.StandingOf() == standing);

    public override string ToString()
    {
        var shown = Enum.GetValues<Standing>()
            .Where(standing => standing is Standing.Passed or Standing.Failed || this[standing] > 0);
        return string.Join(", ", shown.Select(standing => $"{this[standing]} {standing.Word()}"));
    }
}
