using System.Diagnostics;
using PromptGen.Benchmarks.Prompts;
using PromptGen.Loading;

namespace PromptGen.Benchmarks;

/// <summary>What a watched folder of overrides costs while nothing changes.</summary>
internal static class WatchCost
{
    private const int Files = 1000;
    private const int Folders = 20;

    public static async Task MeasureAsync()
    {
        var root = Directory.CreateTempSubdirectory("promptgen-watch");
        try
        {
            for (var file = 0; file < Files; file++)
            {
                var folder = root.CreateSubdirectory($"area{file % Folders}");
                await File.WriteAllTextAsync(Path.Combine(folder.FullName, $"_part{file}.md"), "Text");
            }

            using var overrides = PromptOverrides.FromDirectory(root.FullName, watch: true);
            _ = new PromptLibrary(new PromptOptions { Source = overrides });
            await Task.Delay(TimeSpan.FromSeconds(5));

            var (before, clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
            await Task.Delay(TimeSpan.FromSeconds(30));
            var share = (Environment.CpuUsage.TotalTime - before) / clock.Elapsed;
            Console.WriteLine($"Watching {Files} idle files: {share:P2} of a core");
        }
        finally
        {
            root.Delete(recursive: true);
        }
    }
}
