using PromptGen.Testing.Scoring;
using Xunit.Abstractions;

namespace PromptGen.Tests.Testing;

public class GateTests(ITestOutputHelper output)
{
    // Newcombe, Statistics in Medicine 17 (1998), table II.
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void The_interval_is_Wilsons(int passed, int rows, double low, double high)
    {
        var interval = Statistics.Wilson((double)passed / rows, rows);

        Assert.Equal((low, high), (Math.Round(interval.Low, 4), Math.Round(interval.High, 4)));
    }

    // Tails of the binomial distribution at one half, as its tables have them.
    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(5, 0, 0.0313)]
    [InlineData(8, 2, 0.0547)]
    [InlineData(15, 5, 0.0207)]
    [InlineData(60, 40, 0.0284)]
    [InlineData(5100, 4900, 0.0233)]
    public void The_sign_test_is_exact(int worse, int better, double p) =>
        Assert.Equal(p, Statistics.SignTest(worse, better), 0.00006);

    [Fact]
    public void Holms_steps_never_fall() =>
        Assert.Equal(
            [0.03, 0.06, 0.06, 0.02],
            Statistics.Holm([0.01, 0.04, 0.03, 0.005]).Select(p => Math.Round(p, 9))
        );

    [Fact]
    public async Task Equally_good_models_seldom_fail_the_gate()
    {
        using var suite = Of(100);
        var random = new Random(1);
        suite.Answer = _ => random.NextDouble() < 0.8 ? "yes" : "no";
        var report = suite.Folder.At("before.json");
        var failures = 0;
        for (var pair = 0; pair < 200; pair++)
        {
            await suite.ReplayAsync(
                new()
                {
                    Client = suite,
                    Parallel = 1,
                    Reports = { report },
                }
            );
            failures += (
                await suite.ReplayAsync(
                    new()
                    {
                        Client = suite,
                        Parallel = 1,
                        Baseline = report,
                    }
                )
            ).Passed
                ? 0
                : 1;
        }

        output.WriteLine($"{failures} of 200");
        Assert.InRange(failures, 1, 10);
    }

    [Theory]
    [InlineData(1, 4, "(?s)^Passed.*4 worse, 0 better. Too few rows changed to tell")]
    [InlineData(
        1,
        5,
        @"(?s)^Failed.*-25.0 points from 100% on 20 shared rows: 5 worse, 0 better. It got worse \(p = 0.031\).*worse: row 21: 1: expected"
    )]
    [InlineData(
        3,
        0,
        "(?s)^Passed.*Only this run has 2 rows: row 2: 22; row 3: 21.*Only the baseline has 2 rows: row 20: 2; row 21: 1"
    )]
    [InlineData(30, 0, "(?s)^Failed.*shares no rows")]
    public async Task Rows_pair_by_their_inputs(int first, int wrong, string outcome)
    {
        using var suite = Of(20);
        var report = suite.Folder.At("before.json");
        suite.Answer = _ => "yes";
        await suite.ReplayAsync(new() { Client = suite, Reports = { report } });
        suite.Folder["d.csv"] = Rows(first, 20);
        suite.Answer = text => int.Parse(text, provider: null) <= wrong ? "no" : "yes";

        Assert.Matches(outcome, (await suite.ReplayAsync(new() { Client = suite, Baseline = report })).ToString());
    }

    [Theory]
    [InlineData("0.75", true)]
    [InlineData("0.76", false)]
    public async Task A_pass_rate_also_serves_repeats(string rate, bool passes)
    {
        using var suite = new Suite("q: Q", "{q}", $"{{ input: {{ q: a }}, expect: {{ $: a }}, pass_rate: {rate} }}");
        suite.Answer = text => suite.Calls == 2 ? "no" : text;

        Assert.Equal(passes, (await suite.RecordAsync(repeat: 4)).Passed);
    }

    private static string Rows(int first, int count) =>
        "q\n" + string.Join('\n', Enumerable.Range(first, count).Reverse());

    private static Suite Of(int rows)
    {
        var suite = new Suite("q: Q", "{q}", "{ data: d.csv, expect: { $: 'yes' } }");
        suite.Folder["d.csv"] = Rows(1, rows);
        return suite;
    }
}
