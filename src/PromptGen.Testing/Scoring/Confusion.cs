using PromptGen.Testing.Running;

namespace PromptGen.Testing.Scoring;

/// <summary>How often each expected label got each answer, at one path of the reply.</summary>
internal sealed class Confusion
{
    public const string Other = "(other)";

    private const int MostLabels = 200;
    private const int MostStrayAnswers = 10;

    private readonly Dictionary<(string Expected, string Actual), int> _counts;

    private Confusion(string path, List<Labelling> all)
    {
        Path = path;
        Labels = [.. all.Select(one => one.Expected).Distinct().Order(StringComparer.OrdinalIgnoreCase)];
        var strays = all.GroupBy(one => one.Actual)
            .Where(same => !Labels.Contains(same.Key))
            .OrderByDescending(same => same.Count())
            .ToList();
        Answers =
        [
            .. Labels,
            .. strays.Take(MostStrayAnswers).Select(same => same.Key),
            .. strays.Skip(MostStrayAnswers).Take(1).Select(_ => Other),
        ];
        var shown = Answers.ToHashSet();
        _counts = all.GroupBy(one => (one.Expected, shown.Contains(one.Actual) ? one.Actual : Other))
            .ToDictionary(same => same.Key, same => same.Count());
    }

    public string Path { get; }

    public List<string> Labels { get; }

    /// <summary>The labels, and then the answers that no row expects.</summary>
    public List<string> Answers { get; }

    /// <summary>The wrong answers, the most frequent first.</summary>
    public IEnumerable<(string Expected, string Actual, int Count)> Mistakes =>
        _counts
            .Where(one => one.Key.Expected != one.Key.Actual)
            .OrderByDescending(one => one.Value)
            .Select(one => (one.Key.Expected, one.Key.Actual, one.Value));

    public int this[string expected, string actual] => _counts.GetValueOrDefault((expected, actual));

    /// <summary>One for each path whose expected values are labels: there are several, and they recur.</summary>
    public static List<Confusion> Of(CaseScore score) =>
        [
            .. from same in score
                .Results.Where(result => result.Counts)
                .SelectMany(result => result.Labels)
                .GroupBy(one => one.Path)
            let labels = same.DistinctBy(one => one.Expected).Count()
            where labels is > 1 and <= MostLabels && labels < score.Scored
            select new Confusion(same.Key, [.. same]),
        ];

    public int Support(string label) => Answers.Sum(answer => this[label, answer]);

    public double Recall(string label) => (double)this[label, label] / Support(label);

    /// <summary>Null if no reply had the label.</summary>
    public double? Precision(string label) =>
        Labels.Sum(expected => this[expected, label]) is > 0 and var given ? (double)this[label, label] / given : null;
}
