using System.Diagnostics;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.Benchmarks;

/// <summary>Times real builds of generated projects, the tool's check, and the generator alone. It uses the Release builds of this checkout.</summary>
internal static class BuildCost
{
    private static readonly string Source = Path.GetFullPath(
        Path.Combine(AppContext.BaseDirectory, "../../../../../src")
    );
    private static readonly string Generator = Path.Combine(Source, "PromptGen.Generator/bin/Release/netstandard2.0");

    /// <summary>Times <c>check</c> and the language server among 1,000 prompts.</summary>
    public static async Task MeasureToolAsync()
    {
        var folder = PackedFolder();
        var project = Path.Combine(folder, "app");
        Write(project, 1000);
        Run(project, "restore");
        Run(Source, "build", "PromptGen.Tool", "-c", "Release");
        var tool = Path.Combine(Source, "PromptGen.Tool/bin/Release/net8.0/PromptGen.Tool.dll");
        double Check(int runs, params string[] options) =>
            Median(runs, () => Run(project, [tool, "check", .. options]));

        Environment.SetEnvironmentVariable("PROMPTGEN_CACHE", Path.Combine(folder, "cache"));
        var (cold, warm, plain) = (Check(1), Check(5), Check(5, "--no-project"));
        Console.WriteLine(
            $"check --no-project: {plain:F2} s; with the project: {cold:F2} s cold, {warm:F2} s warm ({warm / plain:F1}x)"
        );

        async Task EditAsync(string what, string path)
        {
            using var editor = new EditorCost(tool, project);
            var (keystroke, completion) = await editor.MeasureAsync(Path.Combine(project, path));
            string Shown(double time) =>
                $"{time * 1000:F1} ms ({time / cold:P2} of a cold check, {time / plain:P1} of --no-project)";
            Console.WriteLine($"{what}: diagnostics {Shown(keystroke)}, completion {Shown(completion)}");
        }

        await EditAsync("typing in a prompt", PathOf(501));
        await File.WriteAllTextAsync(
            Path.Combine(project, "prompts/_all.md"),
            "---\nquestion: What is asked\n---\n{question}\n"
        );
        for (var n = 0; n < 1000; n++)
            await File.AppendAllTextAsync(Path.Combine(project, PathOf(n)), "{{ include 'all' }}\n");
        await EditAsync("typing in a partial that all include", "prompts/_all.md");
        Directory.Delete(folder, recursive: true);
    }

    public static void Measure()
    {
        var folder = PackedFolder();

        double Build(int count, int runs, params string[] options) => Median(runs, () =>
            {
                File.AppendAllText(Path.Combine(folder, $"app{count}", "Program.cs"), "\n");
                Run(Path.Combine(folder, $"app{count}"), ["build", .. options]);
            });

        int[] sizes = [0, 1000, 10_000];
        Array.ForEach(sizes, count => Write(Path.Combine(folder, $"app{count}"), count));

        // The compiler server takes a few builds to reach its steady speed.
        Build(1000, 5);
        var times = sizes.ToDictionary(count => count, count => Build(count, count > 1000 ? 1 : 5));
        var alone = sizes
            .Take(2)
            .ToDictionary(count => count, count => Build(count, 1, "-p:UseSharedCompilation=false"));
        Console.WriteLine(
            $"dotnet build: {times[0]:F2} s without prompts, {times[1000]:F2} s with 1,000 ({times[1000] / times[0]:F1}x), {times[10_000]:F2} s with 10,000 ({times[10_000] / times[1000]:F1}x of 1,000)"
        );
        Console.WriteLine(
            $"without the compiler server: {alone[0]:F2} s and {alone[1000]:F2} s ({alone[1000] / alone[0]:F1}x)"
        );

        RunGenerator(1000);
        var (small, large) = (RunGenerator(1000), RunGenerator(10_000));
        Console.WriteLine(
            $"generator, 1,000: {small.Cold * 1000:F0} ms cold, {small.Edit * 1000:F1} ms after one edit ({small.Edit / small.Cold:P1}), {small.Megabytes:F0} MB kept"
        );
        Console.WriteLine(
            $"generator, 10,000: {large.Cold / small.Cold:F1}x the time, {large.Megabytes / small.Megabytes:F1}x the memory"
        );
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>A new folder, with this checkout's package in a feed.</summary>
    private static string PackedFolder()
    {
        var folder = Directory.CreateTempSubdirectory("promptgen-").FullName;
        Run(
            Source,
            "pack",
            "PromptGen",
            "-o",
            Path.Combine(folder, "feed"),
            "-p:PackageVersion=0.2.0-bench" + DateTime.UtcNow.Ticks
        );
        return folder;
    }

    private static string PathOf(int n) => $"prompts/area{n / 20}/task{n % 20}.md";

    /// <summary>About 2 KB, and different in each file. One in four has a loop and a condition.</summary>
    private static string TextOf(int n)
    {
        string Prose(int part) =>
            string.Concat(
                Enumerable
                    .Range(0, 8)
                    .Select(line =>
                        $"Rule {n}.{part}.{line}: answer from the documents, keep it short, and say so when unsure.\n"
                    )
            );
        return n % 4 == 0
            ? $"---\ndescription: Task {n}\nquestion: What is asked\nnotes(str[]): What is known\n---\n{Prose(0)}{{{{ for note in notes }}}}\n- {{{{ note }}}}\n{{{{ end }}}}\n{Prose(1)}{{{{ if question }}}}\n{{{{ question }}}}\n{{{{ end }}}}\n{Prose(2)}"
            : $"---\ndescription: Task {n}\nrole: What it is\nquestion: What is asked\n---\n{Prose(0)}You are a {{role}}.\n{Prose(1)}{{question}}\n{Prose(2)}";
    }

    private static void Write(string project, int count)
    {
        Directory.CreateDirectory(project);
        File.WriteAllText(Path.Combine(project, "Program.cs"), "System.Console.WriteLine();");
        File.WriteAllText(
            Path.Combine(project, "app.csproj"),
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources></PropertyGroup>
              <ItemGroup><PackageReference Include="PromptGen" Version="VERSION" /></ItemGroup>
            </Project>
            """.Replace(
                "VERSION",
                Path.GetFileNameWithoutExtension(Directory.GetFiles(Path.Combine(project, "../feed"))[0])[
                    "PromptGen.".Length..
                ]
            )
        );
        for (var n = 0; n < count; n++)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(project, PathOf(n))));
            File.WriteAllText(Path.Combine(project, PathOf(n)), TextOf(n));
        }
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

    private static double Median(int runs, Action run) =>
        Enumerable
            .Range(0, runs)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                run();
                return clock.Elapsed.TotalSeconds;
            })
            .Order()
            .ElementAt(runs / 2);

    private static void Run(string folder, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var output = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(output);
    }

    private sealed class MemoryText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(text, Encoding.UTF8);
    }
}
