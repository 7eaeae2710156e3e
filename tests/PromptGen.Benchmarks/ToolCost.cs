using static PromptGen.Benchmarks.ScratchProjects;

namespace PromptGen.Benchmarks;

internal static class ToolCost
{
    /// <summary>Times <c>check</c> and the language server among 1,000 prompts.</summary>
    public static async Task MeasureAsync()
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
}
