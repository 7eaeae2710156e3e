using System.Diagnostics;

namespace PromptGen.Benchmarks;

/// <summary>Writes projects full of prompts that use this checkout's package, and times <c>dotnet</c> in them.</summary>
internal static class ScratchProjects
{
    public static readonly string Source = Path.GetFullPath(
        Path.Combine(AppContext.BaseDirectory, "../../../../../src")
    );

    /// <summary>A new folder, with this checkout's package in a feed.</summary>
    public static string PackedFolder()
    {
        var folder = Directory.CreateTempSubdirectory("promptgen-").FullName;
        Run(
            Source,
            "pack",
            "PromptGen",
            "-o",
            Path.Combine(folder, "feed"),
            "-p:PackageVersion=0.3.0-bench" + DateTime.UtcNow.Ticks
        );
        return folder;
    }

    public static string PathOf(int n) => $"prompts/area{n / 20}/task{n % 20}.md";

    /// <summary>About 2 KB, and different in each file. One in four has a loop and a condition.</summary>
    public static string TextOf(int n)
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

    public static void Write(string project, int count)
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

    public static double Median(int runs, Action run) =>
        Median(
            Enumerable
                .Range(0, runs)
                .Select(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    run();
                    return clock.Elapsed.TotalSeconds;
                })
        );

    public static double Median(IEnumerable<double> times)
    {
        var sorted = times.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    public static void Run(string folder, params string[] arguments)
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
}
