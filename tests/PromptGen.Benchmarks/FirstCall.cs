using System.Diagnostics;
using System.Globalization;
using PromptGen.Benchmarks.Prompts;

namespace PromptGen.Benchmarks;

/// <summary>Times one call in a new process, which loads and compiles all that it needs.</summary>
internal static class FirstCall
{
    public const string Mode = "first";

    private const int Rounds = 15;

    private static readonly Dictionary<string, Func<object>> Ways = new()
    {
        ["text"] = () => new PromptLibrary().System("tutor", "patient").Render(),
        ["text through Scriban"] = () => new PromptLibrary().Scriban.System("tutor", "patient").Render(),
        ["request, hand-written"] = () => new WholeRequest().HandWritten(),
        ["request, PromptGen"] = () => new WholeRequest().PromptGen(),
        ["request, GetResponseAsync<T>"] = () => new WholeRequest().GetResponseAsyncOfT(),
        ["request, Semantic Kernel"] = () => new WholeRequest().SemanticKernel(),
    };

    // The ways take turns, so that a change in the machine's load falls on all.
    public static void Measure()
    {
        var times = Enumerable.Range(0, Rounds).SelectMany(_ => Ways.Keys).ToLookup(way => way, InNewProcess);
        foreach (var way in times)
            Console.WriteLine($"{way.Key}: {way.Order().ElementAt(Rounds / 2):F1} ms");
    }

    public static void CallOnce(string way)
    {
        var call = Ways[way];
        var clock = Stopwatch.StartNew();
        call();
        var time = clock.Elapsed;
        Console.WriteLine(time.TotalMilliseconds.ToString(CultureInfo.InvariantCulture));
    }

    private static double InNewProcess(string way)
    {
        string[] arguments = [typeof(FirstCall).Assembly.Location, Mode, way];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        return double.Parse(process.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
    }
}
