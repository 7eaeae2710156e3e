namespace PromptGen.Benchmarks.Scaling;

/// <summary>Work whose input can be made in any size.</summary>
/// <param name="Name">What is done.</param>
/// <param name="Size">A usual size.</param>
/// <param name="Unit">What the size counts.</param>
/// <param name="Prepare">Makes the input for a size, and gives the step to measure. That throws if its result is wrong.</param>
internal sealed record Workload(string Name, int Size, string Unit, Func<int, Func<Task>> Prepare);

/// <summary>Compares the processor time and allocations of each workload at its usual size and at a multiple of that.</summary>
internal static class ScaleCost
{
    private const int Rounds = 5;

    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RoundTime = TimeSpan.FromMilliseconds(100);

    /// <param name="arguments">The multiple, which is 10 by default, and then a part of the names of the workloads to run.</param>
    public static async Task MeasureAsync(string[] arguments)
    {
        var factor = arguments is [var given, ..] ? int.Parse(given, provider: null) : 10;
        var wanted = arguments.ElementAtOrDefault(1) ?? "";
        using var testFiles = new TestFileWork();
        Workload[] all = [.. ReplyWork.All, .. testFiles.All, .. ExtractionWork.All];
        foreach (var workload in all.Where(one => one.Name.Contains(wanted, StringComparison.Ordinal)))
        {
            var (usual, large) = await CompareAsync(
                workload.Prepare(workload.Size),
                workload.Prepare(workload.Size * factor)
            );
            Console.WriteLine(
                $"{workload.Name}, {workload.Size} {workload.Unit}: {usual.Time.TotalMilliseconds:F2} ms, {usual.Bytes / 1000:N0} KB; "
                    + $"at {factor}x: {large.Time / usual.Time:F1}x the time, {large.Bytes / usual.Bytes:F1}x the memory"
            );
        }
    }

    /// <summary>The sizes take turns, so that both meet the same machine, and the best round of each counts.</summary>
    private static async Task<(Cost Usual, Cost Large)> CompareAsync(Func<Task> usual, Func<Task> large)
    {
        await RepeatAsync(usual, WarmUpTime);
        var rounds = new List<(Cost Usual, Cost Large)>();
        for (var round = 0; round < Rounds; round++)
            rounds.Add((await RepeatAsync(usual, RoundTime), await RepeatAsync(large, RoundTime)));

        return (rounds.MinBy(round => round.Usual.Time).Usual, rounds.MinBy(round => round.Large.Time).Large);
    }

    /// <returns>The mean cost of one run.</returns>
    private static async Task<Cost> RepeatAsync(Func<Task> step, TimeSpan atLeast)
    {
        GC.Collect();
        var (start, allocated) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes(precise: true));
        var runs = 0;
        for (; Environment.CpuUsage.TotalTime - start < atLeast; runs++)
            await step();

        return new Cost(
            (Environment.CpuUsage.TotalTime - start) / runs,
            (double)(GC.GetTotalAllocatedBytes(precise: true) - allocated) / runs
        );
    }

    private readonly record struct Cost(TimeSpan Time, double Bytes);
}
