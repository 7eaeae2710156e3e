using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Testing.Checking;
using PromptGen.Testing.Recording;
using PromptGen.Testing.Reports;
using PromptGen.Testing.Running;
using PromptGen.Testing.Scoring;

namespace PromptGen.Testing;

/// <summary>The cases of the test files in a prompt folder, to run one by one from any test framework. Safe to share between threads.</summary>
public sealed class PromptTests
{
    private readonly IPromptCatalog _catalog;
    private readonly Dictionary<string, TestTarget> _targets;
    private readonly RunSettings _settings;
    private readonly RecordingCache _recordings = new();
    private readonly Baseline? _baseline;
    private readonly string? _revision;
    private readonly List<ReportFile> _reports;
    private readonly SortedDictionary<string, RunOutcome> _finished = new(StringComparer.Ordinal);

    private PromptTests(IPromptCatalog catalog, List<TestTarget> targets, PromptTestOptions options)
    {
        (_catalog, _settings, _revision) = (catalog, SettingsOf(options), options.Against);
        _targets = targets.ToDictionary(target => target.Name);
        _baseline = options.Baseline is { } path ? Baseline.Read(path) : null;
        _reports = [.. options.Reports.Select(report => new ReportFile(report))];
        Names = targets.ConvertAll(target => target.Name);
    }

    /// <summary>A name for each case, such as <c>support/triage: double charge</c>. A file that is at fault has one too.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Reads the test files.</summary>
    /// <param name="catalog">The generated library, or a loader.</param>
    /// <param name="folder">The prompt root. A relative path is looked for in the program's folder and in those above it, of which the nearest with test files counts.</param>
    /// <param name="options">The model, if one is to be called, and further checks.</param>
    /// <exception cref="DirectoryNotFoundException">There is no such folder with a test file.</exception>
    /// <exception cref="ArgumentException">The options contradict each other, or the baseline cannot be read.</exception>
    public static PromptTests Load(IPromptCatalog catalog, string folder, PromptTestOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(folder);
        var fault = options switch
        {
            { Record: true, Client: null } => "Record needs a Client, whose replies it stores.",
            { Missing: true, Record: false } => "Missing needs Record.",
            { Baseline: not null, Against: not null } => "Give either Baseline or Against.",
            { Repeat: < 1 } or { Parallel: < 1 } or { Sample: < 1 } or { Timeout.Ticks: < 1 } =>
                "Repeat, Parallel, Sample and Timeout must be above 0.",
            _ => null,
        };
        return fault is null
            ? new PromptTests(catalog, TestTarget.In(Find(folder)), options ?? new PromptTestOptions())
            : throw new ArgumentException(fault, nameof(options));
    }

    /// <summary>Runs one case, with each of the prompt's variants that its inputs leave open.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="cancellationToken">Stops the calls of the model.</param>
    public async Task<PromptTestResult> RunAsync(string name, CancellationToken cancellationToken = default)
    {
        var target = _targets.GetValueOrDefault(name)
            ?? throw new ArgumentException($"There is no case '{name}'.", nameof(name));
        var trials = new TrialPlanner(_catalog, _settings, _recordings).TrialsOf([target]);
        var baseline = _revision is null
            ? _baseline
            : await Baseline
                .OfRevisionAsync(_revision, _catalog, [target], _settings, cancellationToken)
                .ConfigureAwait(false);
        var results = await new TestRunner(_settings)
            .RunAsync(trials, progress: null, cancellationToken)
            .ConfigureAwait(false);

        // A test framework wants each case's outcome before the others' p-values are known.
        var others = baseline is null
            ? 0
            : _targets.Values.Count(other => other != target && other.Case?.Data is not null);
        var run = RunOutcome.Of(results, baseline, _settings, others);
        Report(name, run);
        cancellationToken.ThrowIfCancellationRequested();
        return new PromptTestResult(OutcomeOf(run.Standing), string.Join('\n', run.Entries.SelectMany(Describe)));
    }

    private static PromptTestOutcome OutcomeOf(Standing standing) =>
        standing switch
        {
            Standing.Passed => PromptTestOutcome.Passed,
            Standing.Skipped => PromptTestOutcome.Skipped,
            _ => PromptTestOutcome.Failed,
        };

    private static IEnumerable<string> Describe(Entry entry) =>
        entry.Only?.Findings.Select(finding => $"{finding.Line}: {entry.Title}: {finding.Message}{finding.Comparison}")
        ?? Summary.Of(entry).Select(remark => $"  {remark}").Prepend(entry.Title);

    private void Report(string name, RunOutcome run)
    {
        if (_reports.Count == 0)
            return;

        lock (_finished)
        {
            _finished[name] = run;
            var all = new RunOutcome([.. _finished.Values.SelectMany(one => one.Cases)], run.IsStrict)
            {
                BaselineName = run.BaselineName,
            };
            _reports.ForEach(report => report.Write(all));
        }
    }

    private static List<TestFile> Find(string folder)
    {
        var places = new List<string>();
        for (var above = new DirectoryInfo(AppContext.BaseDirectory); above is not null; above = above.Parent)
            places.Add(Path.GetFullPath(folder, above.FullName));

        return places
            .Distinct()
            .Where(Directory.Exists)
            .Select(TestTarget.ReadFiles)
            .FirstOrDefault(files => files.Count > 0)
            ?? throw new DirectoryNotFoundException(
                $"There is no folder '{folder}' with *.test.yaml files, in '{AppContext.BaseDirectory}' or above it."
            );
    }

    private static RunSettings SettingsOf(PromptTestOptions options)
    {
        TimedClient? Timed(IChatClient? own) => own is null ? null : new TimedClient(own, options.Timeout);

        var (client, judge) = (Timed(options.Client), Timed(options.Judge));
        return new RunSettings
        {
            Connect = client is null ? null : (_, _) => new TestModel(client, Options: null),
            ConnectJudge =
                judge is not null ? _ => new TestModel(judge, Options: null)
                : client is not null
                    ? prompt => new TestModel(client, new ChatOptions { ModelId = TestModel.IdOf(prompt) })
                : null,
            Records = options.Record,
            AsksOnlyForMissing = options.Missing,
            Repeat = options.Repeat,
            Parallel = options.Parallel,
            Sample = options.Sample,
            IsStrict = options.Strict,
            Evaluators = [.. options.Evaluators],
            CountTokens = options.CountTokens ?? TokenCount.Of,
        };
    }
}
