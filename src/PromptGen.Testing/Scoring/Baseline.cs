using System.Text.Json;
using PromptGen.Compiler.Testing;
using PromptGen.Descriptors;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Running;

namespace PromptGen.Testing.Scoring;

/// <param name="Label">What a message calls it.</param>
/// <param name="Score">Null if it was not answered.</param>
internal sealed record EarlierRow(string Label, double? Score);

/// <summary>A case's rows by their keys, as one model answered them before.</summary>
internal sealed record EarlierCase(CaseKey Key, string Model, Dictionary<string, EarlierRow> Rows);

/// <summary>The results that a run is compared with.</summary>
internal sealed class Baseline(string name, IEnumerable<EarlierCase> cases)
{
    public const int ReportVersion = 1;

    public string Name => name;

    public ILookup<CaseKey, EarlierCase> Cases { get; } =
        cases.Where(one => one.Rows.Values.Any(row => row.Score is not null)).ToLookup(one => one.Key);

    /// <exception cref="ArgumentException">The file is no JSON report.</exception>
    public static Baseline Read(string path)
    {
        try
        {
            var root = JsonElement.Parse(File.ReadAllText(path), new JsonDocumentOptions { MaxDepth = 512 });
            return ReplyJson.NumberOf(root, "formatVersion") switch
            {
                ReportVersion when root.Find("cases") is not null => new Baseline(
                    Path.GetFileName(path),
                    [.. root.ItemsOf("cases").Select(ReadCase)]
                ),
                > ReportVersion => throw new JsonException(
                    "It has a later format than this PromptGen reads. Update PromptGen."
                ),
                _ => throw new JsonException("It is not the JSON report of a test run."),
            };
        }
        catch (Exception fault) when (fault is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new ArgumentException($"The baseline '{path}' cannot be read. {fault.Message}", fault);
        }
    }

    /// <summary>Scores a revision's recorded replies by today's checks.</summary>
    /// <exception cref="ArgumentException">There is no such revision, or its recording cannot be read.</exception>
    public static async Task<Baseline> OfRevisionAsync(
        string revision,
        IPromptCatalog catalog,
        List<TestTarget> targets,
        RunSettings today,
        CancellationToken cancellation
    )
    {
        var recordings = new RevisionRecordings(revision);
        var settings = today with
        {
            Connect = null,
            ConnectJudge = null,
            Records = false,
            Models = [],
            TakesStale = true,
        };
        var trials = new TrialPlanner(catalog, settings, recordings)
            .TrialsOf(targets)
            .FindAll(trial => trial.Source == ReplySource.Recorded);
        var scores = CaseScore.Of(
            await new TestRunner(settings).RunAsync(trials, progress: null, cancellation).ConfigureAwait(false)
        );
        return new Baseline(revision, [.. scores.Select(score => Replayed(score, recordings.Read(score.Target.File)))]);
    }

    /// <summary>Whether any trial has a row to be compared with.</summary>
    public bool Shares(IEnumerable<Trial> trials) =>
        trials.Any(trial =>
            trial.Filled is { Row.Key: var key }
            && Cases[new CaseKey(trial.Target.Name, trial.Variant)].Any(one => one.Rows.ContainsKey(key))
        );

    // The rows that the data no longer has are known by their replies alone.
    private static EarlierCase Replayed(CaseScore score, ILookup<RowKey, RecordedReply> recorded)
    {
        var rows = score.Rows.ToDictionary(row => row.Row.Key, row => new EarlierRow(row.Row.Label, row.Score));
        var own = score.First.Recorded!.Key;
        foreach (
            var reply in recorded
                .SelectMany(same => same)
                .Where(reply =>
                    reply.Row is not null && reply.Key == own with { Row = own.Row with { Row = reply.Row } }
                )
        )
            rows.TryAdd(
                reply.Row!,
                new EarlierRow($"the row that was answered {Figures.Excerpt(reply.Text)}", Score: null)
            );
        return new EarlierCase(score.Key, score.Model, rows);
    }

    private static EarlierCase ReadCase(JsonElement one) =>
        new(
            new CaseKey(one.TextOf("name") ?? "", one.TextOf("variant") ?? ""),
            one.TextOf("model") ?? "",
            one.ItemsOf("rows")
                .DistinctBy(row => row.TextOf("key") ?? "")
                .ToDictionary(row => row.TextOf("key") ?? "", ReadRow)
        );

    private static EarlierRow ReadRow(JsonElement row) =>
        new(
            row.TextOf("label") ?? "",
            row.Find("score") is { ValueKind: JsonValueKind.Number } score ? score.GetDouble() : null
        );

    private sealed class RevisionRecordings(string revision) : IRecordings
    {
        private readonly Dictionary<TestFile, ILookup<RowKey, RecordedReply>> _known = [];

        public ILookup<RowKey, RecordedReply> Read(TestFile tests)
        {
            if (_known.TryGetValue(tests, out var known))
                return known;

            var git = new GitRevision(Path.GetDirectoryName(Path.GetFullPath(tests.Source.FullPath))!, revision);
            try
            {
                return _known[tests] = new RecordingFile(tests).Read(git.TextOf).ToLookup(reply => reply.Key.Row);
            }
            catch (UnreadableRecordingException fault)
            {
                throw new ArgumentException(
                    $"'{revision}' has a recording that cannot be read: {fault.Place.Path}({fault.Place.Line + 1}).",
                    fault
                );
            }
        }
    }
}
