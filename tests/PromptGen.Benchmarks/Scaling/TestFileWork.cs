using Microsoft.CodeAnalysis.CSharp;
using PromptGen.Benchmarks.Prompts;
using PromptGen.Testing;

namespace PromptGen.Benchmarks.Scaling;

/// <summary>One test file, as the build checks it and as <c>dotnet test</c> runs it.</summary>
internal sealed class TestFileWork : IDisposable
{
    private const string TestFile = "scale/audit.test.yaml";

    private static readonly string Reply = ReplyWork.Clean(2);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("promptgen-");

    public Workload[] All =>
        [
            new("test file, read and checked by the generator", 20, "cases", Check),
            new("test file, run with canned replies", 20, "cases", RunCanned),
            new("test file, run with recorded replies", 20, "cases", RunRecorded),
            new("data file, replayed", 3000, "rows", ReplayRows),
            new("data file, recorded", 3000, "rows", rows => RecordRows(WriteRows(rows))),
        ];

    public void Dispose() => _folder.Delete(recursive: true);

    private static string Cases(int count, string reply) =>
        "cases:\n"
        + string.Concat(
            Enumerable
                .Range(1, count)
                .Select(number =>
                    $$"""
                        - name: ledger {{number}}
                          input: { ledger: Entry {{number}} has no receipt. }
                          sends: { contains: Entry {{number}} }
                          reply: {{reply}}
                          expect:
                            summary: { matches: '^Mostly' }
                            findings: { min: 1 }
                            findings[0].severity: needs_review

                        """
                )
        );

    private static Func<Task> Check(int cases)
    {
        var prompt = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "../../../prompts/scale/audit.md"));
        var project = EditorProject.Of("", ("scale/audit.md", prompt), (TestFile, Cases(cases, $"'{Reply}'")));
        var compilation = CSharpCompilation.Create("App", references: project.MetadataReferences);
        return () =>
        {
            var result = CSharpGeneratorDriver
                .Create(EditorProject.Generators, project.AnalyzerOptions.AdditionalFiles)
                .RunGenerators(compilation)
                .GetRunResult();
            return result.Diagnostics is [var first, ..]
                ? throw new InvalidOperationException(first.ToString())
                : Task.CompletedTask;
        };
    }

    private static async Task RunAllAsync(string root, PromptTestOptions options = null)
    {
        var tests = PromptTests.Load(new PromptLibrary(), root, options);
        foreach (var name in tests.Names)
        {
            var result = await tests.RunAsync(name);
            if (!result.Passed)
                throw new InvalidOperationException(result.ToString());
        }
    }

    private static Func<Task> RecordRows(string root) =>
        async () =>
        {
            using var model = new FixedModel(Reply);
            await RunAllAsync(root, new PromptTestOptions { Client = model, Record = true });
        };

    private Func<Task> ReplayRows(int rows)
    {
        var root = WriteRows(rows);
        RecordRows(root)().GetAwaiter().GetResult();
        return () => RunAllAsync(root);
    }

    private string WriteRows(int rows)
    {
        var root = Write("cases: [{ data: rows.csv, expect: { 'findings[0].severity': '{severity}' } }]");
        var lines = Enumerable.Range(1, rows).Select(number => $"Entry {number} has no receipt.,needs_review");
        File.WriteAllLines(Path.Combine(root, "scale/rows.csv"), lines.Prepend("ledger,severity"));
        return root;
    }

    private Func<Task> RunCanned(int cases)
    {
        var root = Write(Cases(cases, $"'{Reply}'"));
        return () => RunAllAsync(root);
    }

    private Func<Task> RunRecorded(int cases)
    {
        var root = Write(Cases(cases, reply: "null"));
        using var model = new FixedModel(Reply);
        RunAllAsync(root, new PromptTestOptions { Client = model, Record = true }).GetAwaiter().GetResult();
        return () => RunAllAsync(root);
    }

    /// <returns>A new prompt root with the file.</returns>
    private string Write(string cases)
    {
        var root = _folder.CreateSubdirectory(Path.GetRandomFileName());
        root.CreateSubdirectory(Path.GetDirectoryName(TestFile));
        File.WriteAllText(Path.Combine(root.FullName, TestFile), cases);
        return root.FullName;
    }
}
