using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using static PromptGen.Benchmarks.ScratchProjects;

namespace PromptGen.Benchmarks;

/// <summary>Times real builds of generated projects, and the generator alone. It uses the Release builds of this checkout.</summary>
internal static class BuildCost
{
    /// <summary>The compiler server's own code takes about this many builds to be fully optimized.</summary>
    private const int WarmUpRounds = 12;

    private const int Rounds = 9;

    private static readonly string Generator = Path.Combine(Source, "PromptGen.Generator/bin/Release/netstandard2.0");

    public static void Measure()
    {
        var folder = PackedFolder();
        MeasureBuilds(folder);
        MeasureGenerator();
        Directory.Delete(folder, recursive: true);
    }

    private static void MeasureBuilds(string folder)
    {
        string ProjectOf(int count) => Path.Combine(folder, $"app{count}");
        double Rebuild(int count, string option) =>
            Median(1, () => Run(ProjectOf(count), "build", "--no-incremental", option));

        // A server of its own, which no other build has warmed or keeps busy. The name is also a socket's, beside the folder.
        var server = $"-p:SharedCompilationId={Path.GetFileName(folder)}-server";

        // The two projects take turns, so that a change in the machine's speed falls on both.
        (double One, double Thousand) Compare(int rounds, string option)
        {
            var times = Enumerable
                .Range(0, rounds)
                .Select(_ => (One: Rebuild(1, option), Thousand: Rebuild(1000, option)))
                .ToList();
            return (Median(times.Select(time => time.One)), Median(times.Select(time => time.Thousand)));
        }

        static void Show(string what, (double One, double Thousand) time) =>
            Console.WriteLine(
                $"{what}: {time.One:F2} s with one prompt, {time.Thousand:F2} s with 1,000 ({time.Thousand / time.One:F1}x)"
            );

        Array.ForEach([1, 1000, 10_000], count => Write(ProjectOf(count), count));
        Show(
            $"dotnet build --no-incremental, a new server's first {WarmUpRounds} rounds",
            Compare(WarmUpRounds, server)
        );
        var warm = Compare(Rounds, server);
        Show($"warm server, the next {Rounds} rounds", warm);
        var large = Rebuild(10_000, server);
        Console.WriteLine($"10,000 prompts: {large:F2} s ({large / warm.Thousand:F1}x of 1,000)");
        Show("without the compiler server", Compare(1, "-p:UseSharedCompilation=false"));
    }

    private static void MeasureGenerator()
    {
        RunGenerator(1000);
        var (small, large) = (RunGenerator(1000), RunGenerator(10_000));
        Console.WriteLine(
            $"generator, 1,000: {small.Cold * 1000:F0} ms cold, {small.Edit * 1000:F1} ms after one edit ({small.Edit / small.Cold:P1}), {small.Megabytes:F0} MB kept"
        );
        Console.WriteLine(
            $"generator, 10,000: {large.Cold / small.Cold:F1}x the time, {large.Megabytes / small.Megabytes:F1}x the memory"
        );
    }

    private static (double Cold, double Edit, double Megabytes) RunGenerator(int count)
    {
        var generator = (IIncrementalGenerator)
            System
                .Reflection.Assembly.LoadFrom(Path.Combine(Generator, "PromptGen.Generator.dll"))
                .CreateInstance("PromptGen.Generator.PromptGenerator");
        var texts = Enumerable.Range(0, count).Select(n => new MemoryText("/app/" + PathOf(n), TextOf(n))).ToList();
        var manifest = new MemoryText(
            "/app/PromptGen.manifest",
            "project\t/app\n" + string.Concat(texts.Select(text => $"file\t{text.Path}\tprompts\n"))
        );
        var compilation = CSharpCompilation.Create(
            "App",
            references: [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        var before = GC.GetTotalMemory(forceFullCollection: true);

        GeneratorDriver driver = null;
        var cold = Median(3, () =>
            driver = CSharpGeneratorDriver
                .Create([generator.AsSourceGenerator()], [.. texts, manifest])
                .RunGenerators(compilation)
        );
        var kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        var edit = Median(count > 1000 ? 3 : 101, () =>
            driver = driver
                .ReplaceAdditionalText(
                    texts[7],
                    texts[7] = new MemoryText(texts[7].Path, texts[7].GetText() + "More.\n")
                )
                .RunGenerators(compilation)
        );
        return driver.GetRunResult().Results[0].GeneratedSources.Length == count + 1
            ? (cold, edit, kept / 1e6)
            : throw new InvalidOperationException("The generator did not write every prompt.");
    }

    private sealed class MemoryText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(text, Encoding.UTF8);
    }
}
