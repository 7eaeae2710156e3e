using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Testing.Checking;
using PromptGen.Testing.Running;

namespace PromptGen.Testing;

/// <summary>The cases of the test files in a prompt folder, to run one by one from any test framework. Safe to share between threads.</summary>
public sealed class PromptTests
{
    private readonly TestRunner _runner;
    private readonly Dictionary<string, TestTarget> _targets;

    private PromptTests(TestRunner runner, List<TestTarget> targets)
    {
        _runner = runner;
        _targets = targets.ToDictionary(target => target.Name);
        Names = targets.ConvertAll(target => target.Name);
    }

    /// <summary>A name for each case, such as <c>support/triage: double charge</c>. A file that is at fault has one too.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Reads the test files.</summary>
    /// <param name="catalog">The generated library, or a loader.</param>
    /// <param name="folder">The prompt root. A relative path is looked for in the program's folder and in those above it, of which the nearest with test files counts.</param>
    /// <param name="options">The model, if one is to be called, and further checks.</param>
    /// <exception cref="DirectoryNotFoundException">There is no such folder with a test file.</exception>
    public static PromptTests Load(IPromptCatalog catalog, string folder, PromptTestOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(folder);
        if (options is { Record: true, Client: null })
            throw new ArgumentException("Record needs a Client, whose replies it stores.", nameof(options));

        var runner = new TestRunner(catalog, SettingsOf(options ?? new PromptTestOptions()));
        return new PromptTests(runner, TestTarget.In(Find(folder)));
    }

    /// <summary>Runs one case, with each of the prompt's variants that its inputs leave open.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="cancellationToken">Stops the calls of the model.</param>
    public async Task<PromptTestResult> RunAsync(string name, CancellationToken cancellationToken = default)
    {
        var target = _targets.GetValueOrDefault(name)
            ?? throw new ArgumentException($"There is no case '{name}'.", nameof(name));
        var results = await _runner.RunAsync([target], progress: null, cancellationToken).ConfigureAwait(false);
        return new PromptTestResult(
            results.Max(result => result.Outcome),
            string.Join('\n', results.SelectMany(result => result.Describe()))
        );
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
        var (client, judge) = (options.Client, options.Judge);
        return new RunSettings
        {
            Connect = client is null ? null : (_, _) => new TestModel(client, Options: null),
            ConnectJudge =
                judge is not null ? _ => new TestModel(judge, Options: null)
                : client is not null
                    ? prompt => new TestModel(client, new ChatOptions { ModelId = TestModel.IdOf(prompt) })
                : null,
            Records = options.Record,
            Evaluators = [.. options.Evaluators],
            CountTokens = options.CountTokens ?? TokenCount.Of,
        };
    }
}
