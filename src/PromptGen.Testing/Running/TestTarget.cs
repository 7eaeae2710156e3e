using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Testing.Running;

/// <summary>One thing to run: a case or, without one, a file that is at fault as a whole.</summary>
internal sealed record TestTarget(string Name, TestFile File, TestCase? Case)
{
    public Span Span => Case?.Span ?? File.Source.Start;

    public string Folder => Path.GetDirectoryName(Path.GetFullPath(File.Source.FullPath))!;

    /// <summary>With any of these, it fails without being run.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = Case?.Problems ?? File.Problems;

    public static List<TestFile> ReadFiles(string root) =>
        Disk.ListTests(root).ConvertAll(path => TestFileReader.Read(Disk.Read(root, path, syntax: null)));

    public static List<TestTarget> In(IReadOnlyList<TestFile> files) =>
        [
            .. files
                .GroupBy(file => file.PromptId)
                .SelectMany(same => Of(same.First()).Concat(same.Skip(1).Select(Second))),
        ];

    private static IEnumerable<TestTarget> Of(TestFile file) =>
        file
            .Cases.Select(one => new TestTarget($"{file.PromptId}: {one.Name}", file, one))
            .Concat(file.Problems.Count > 0 ? [new TestTarget(file.Source.Path, file, Case: null)] : []);

    private static TestTarget Second(TestFile file) =>
        new(file.Source.Path, file, Case: null) { Problems = [file.AsSurplus()] };
}
