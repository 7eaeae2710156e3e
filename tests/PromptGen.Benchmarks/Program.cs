using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PromptGen.Benchmarks;

if (args is ["build"])
{
    BuildCost.Measure();
    return;
}

if (args is ["tool"])
{
    await ToolCost.MeasureAsync();
    return;
}

if (args is ["endpoint"])
{
    await EndpointCost.MeasureAsync();
    return;
}

if (args is [FirstCall.Mode])
{
    FirstCall.Measure();
    return;
}

if (args is [FirstCall.Mode, var way])
{
    FirstCall.CallOnce(way);
    return;
}

if (args is ["scale", .. var options])
{
    await PromptGen.Benchmarks.Scaling.ScaleCost.MeasureAsync(options);
    return;
}

if (args is ["watch"])
{
    await WatchCost.MeasureAsync();
    return;
}

var job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200))
    .WithWarmupCount(12)
    .WithIterationCount(20);
BenchmarkSwitcher
    .FromAssembly(typeof(Work).Assembly)
    .Run(
        args.Length == 0 ? ["--filter", "*"] : args,
        DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
    );
