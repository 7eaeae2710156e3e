using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.AI;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using PromptGen.Loading;

namespace PromptGen.Tests.Providers;

/// <summary>A listener hears every run in the process, so these tests run alone.</summary>
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
[Collection(nameof(TelemetryTests))]
public class TelemetryTests
{
    [Fact]
    public async Task Runs_their_time_and_their_tokens_are_measured()
    {
        var metrics = new List<Metric>();
        using var provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter("PromptGen")
            .AddInMemoryExporter(metrics)
            .Build();
        using var service = new Service(Api.Completions)
            .Says("Bad.")
            .Says("""{"dose":"1"}""")
            .Says("{", Close.Early, isStreamed: true)
            .Says("Cut", Close.TokenLimit);
        service.Loopback.Json(500, new { });
        var prompt =
            (Prompt<JsonElement>)
                PromptLoader
                    .FromText(
                        $"---\nversion: 2\nmodel: m\nq:\ntone:\ninput:\n  vary: {{ tone: [warm] }}\n{Files.Dose}\n---\n{{q}} {{tone}}",
                        "measured.md"
                    )
                    .Get("measured", new { q = "secret" });
        var client = service.Client();

        await client.RunAsync(prompt);
        await Assert.ThrowsAsync<PromptOutputException>(() => client.StreamAsync(prompt).GetResultAsync());
        await client.RunAsync((Prompt)prompt);
        await Assert.ThrowsAnyAsync<Exception>(() => client.RunAsync(prompt));
        provider.ForceFlush();

        const string Tags = "gen_ai.prompt.name=measured gen_ai.prompt.version=2 gen_ai.response.model=m";
        string[] outcomes = ["error", "ok", "token_limit", "unfinished"];
        var runs = outcomes.Select(outcome => $"{Tags} promptgen.outcome={outcome} promptgen.variant.tone=warm: 1");
        Assert.Equal(runs, Points(metrics, "promptgen.runs", point => point.GetSumLong()));
        Assert.Equal(
            runs,
            Points(metrics, "promptgen.run.duration", point =>
                point.GetHistogramSum() > 0 ? point.GetHistogramCount() : 0
            )
        );
        Assert.Equal(
            new[] { ("cached", 12), ("input", 30), ("output", 9) }.Select(one =>
                $"{Tags} gen_ai.token.type={one.Item1} promptgen.variant.tone=warm: {one.Item2}"
            ),
            Points(metrics, "promptgen.tokens", point => point.GetSumLong())
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_clients_span_names_the_prompt_and_the_run_names_a_swap(bool isStreamed)
    {
        var (id, spans) = ($"traced-{isStreamed}", new List<Activity>());
        using var provider = Sdk.CreateTracerProviderBuilder()
            .AddSource("PromptGen", id)
            .AddInMemoryExporter(spans)
            .Build();
        using var service = new Service(Api.Anthropic).Says("Hi", isStreamed: isStreamed);
        var client = service.Add(service.Client().AsBuilder().UseOpenTelemetry(sourceName: id)).Build();
        var prompt = PromptLoader.FromText("---\nmodel: openai/gpt\nseed: 1\n---\nHi", id + ".md").Get(id);

        await (isStreamed ? client.RunStreamingAsync(prompt).ToChatResponseAsync() : client.RunAsync(prompt));
        provider.Dispose();
        var own = spans.ToArray().Where(span => span?.GetTagItem("gen_ai.prompt.name") as string == id).ToList();

        Assert.Equal([id, "PromptGen"], own.Select(span => span.Source.Name));
        Assert.Equal(
            ("openai/gpt -> default", "seed"),
            (own[1].GetTagItem("promptgen.model.swapped"), own[1].GetTagItem("promptgen.unsent"))
        );
    }

    private static List<string> Points(List<Metric> metrics, string name, Func<MetricPoint, long> value)
    {
        var lines = new List<string>();
        foreach (var point in metrics.Last(metric => metric.Name == name).GetMetricPoints())
        {
            var tags = new List<string>();
            foreach (var tag in point.Tags)
                tags.Add($"{tag.Key}={tag.Value}");

            lines.Add($"{string.Join(' ', tags)}: {value(point)}");
        }

        return [.. lines.Where(line => line.Contains("=measured ")).Order(StringComparer.Ordinal)];
    }
}
