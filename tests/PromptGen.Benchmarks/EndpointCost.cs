using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PromptGen.AspNetCore;
using PromptGen.Benchmarks.Prompts;

namespace PromptGen.Benchmarks;

/// <summary>Compares the throughput of mapped prompts with that of hand-written endpoints that use no PromptGen.</summary>
internal static class EndpointCost
{
    private const int Callers = 32;
    private const int WarmUpRounds = 5;
    private const int Rounds = 15;

    private const string Apology = "We are sorry about that. One of the payments is on its way back to you.";
    private const string Reply =
        """{"urgency": 4, "team": "billing", "summary": "The customer was charged twice for one order."}""";

    private static readonly TimeSpan RoundTime = TimeSpan.FromSeconds(1);

    private static readonly byte[] Body = Encoding.UTF8.GetBytes(
        """{"ticket": "I was charged twice for order A-1042, and would like one of the payments back.", "plan": "business"}"""
    );

    public static async Task MeasureAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddSingleton<PromptLibrary>().AddSingleton<IChatClient>(new InstantModel(Reply, Apology));
        await using var app = builder.Build();
        app.MapPrompts<PromptLibrary>("/mapped", "web");
        MapByHand(app);
        await app.StartAsync();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new Uri(app.Urls.Single());
        await CompareAsync(http, "Text reply", "/mapped/web/answer", "/manual/web/answer");
        await CompareAsync(http, "Typed reply", "/mapped/web/triage", "/manual/web/triage");
    }

    private static void MapByHand(WebApplication app)
    {
        var format = ChatResponseFormat.ForJsonSchema<Verdict>();
        app.MapPost(
            "/manual/web/answer",
            async (Question question, IChatClient client, CancellationToken cancellation) =>
            {
                var system = $"You answer a customer on the {question.Plan} plan.";
                var response = await client.GetResponseAsync(
                    [new(ChatRole.System, system), new(ChatRole.User, question.Ticket)],
                    cancellationToken: cancellation
                );
                return new { response.Text };
            }
        );
        app.MapPost(
            "/manual/web/triage",
            async (Question question, IChatClient client, CancellationToken cancellation) =>
            {
                var system = $"You sort support tickets for a customer on the {question.Plan} plan.";
                var response = await client.GetResponseAsync(
                    [new(ChatRole.System, system), new(ChatRole.User, question.Ticket)],
                    new ChatOptions { ResponseFormat = format },
                    cancellation
                );
                return JsonSerializer.Deserialize<Verdict>(response.Text, JsonSerializerOptions.Web);
            }
        );
    }

    // The two take turns, so that a change in the machine's load falls on both.
    private static async Task CompareAsync(HttpClient http, string name, string mapped, string byHand)
    {
        if (await PostAsync(http, mapped) != await PostAsync(http, byHand))
            throw new InvalidOperationException($"{mapped} and {byHand} answer differently.");

        var rounds = new List<(double Mapped, double ByHand)>();
        for (var i = 0; i < WarmUpRounds + Rounds; i++)
            rounds.Add((await RateOfAsync(http, mapped), await RateOfAsync(http, byHand)));
        rounds.RemoveRange(0, WarmUpRounds);

        var ratios = rounds.ConvertAll(round => round.Mapped / round.ByHand);
        Console.WriteLine(
            $"{name}: mapped {Median(rounds.Select(round => round.Mapped)):N0}/s, "
                + $"hand-written {Median(rounds.Select(round => round.ByHand)):N0}/s, "
                + $"ratio {Median(ratios):P0} (from {ratios.Min():P0} to {ratios.Max():P0})"
        );
    }

    private static async Task<double> RateOfAsync(HttpClient http, string path)
    {
        var clock = Stopwatch.StartNew();
        async Task<int> CallAsync()
        {
            var calls = 0;
            for (; clock.Elapsed < RoundTime; calls++)
                await PostAsync(http, path);
            return calls;
        }

        var counts = await Task.WhenAll(Enumerable.Range(0, Callers).Select(_ => CallAsync()));
        return counts.Sum() / clock.Elapsed.TotalSeconds;
    }

    private static async Task<string> PostAsync(HttpClient http, string path)
    {
        using var content = new ByteArrayContent(Body);
        content.Headers.TryAddWithoutValidation("Content-Type", "application/json");
        using var response = await http.PostAsync(path, content);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);

    private sealed record Question(string Ticket, string Plan);

    private sealed record Verdict(int Urgency, string Team, string Summary);
}
