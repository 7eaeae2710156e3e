using Cronos;
using Microsoft.Extensions.AI;
using PromptGen;
using WebApi.Prompts;

namespace WebApi;

/// <summary>Stores a digest of the orders on the cron schedule in the setting <c>DigestSchedule</c>: seconds first, in UTC.</summary>
internal sealed partial class DigestJob(
    PromptLibrary prompts,
    IChatClient client,
    Shop shop,
    IConfiguration settings,
    ILogger<DigestJob> logger
) : BackgroundService
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(1);

    private readonly CronExpression _schedule = CronExpression.Parse(
        settings["DigestSchedule"] ?? "0 0 7 * * *",
        CronFormat.IncludeSeconds
    );

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (_schedule.GetNextOccurrence(DateTime.UtcNow) is { } due)
        {
            await WaitUntilAsync(due, stoppingToken);
            try
            {
                var prompt = prompts.Orders.Digest(shop.Orders());
                var reply = await client.RunAsync(prompt, cancellationToken: stoppingToken);
                shop.Add(new Note("digest", reply.Text, prompt.Info.Hash));
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                // Thrown on, one failed call would stop the whole app.
                LogFailure(fault);
            }
        }
    }

    // A timer can end a little early, which would run one occurrence twice, and cannot wait for months.
    private static async Task WaitUntilAsync(DateTime due, CancellationToken cancellation)
    {
        for (var left = due - DateTime.UtcNow; left > TimeSpan.Zero; left = due - DateTime.UtcNow)
            await Task.Delay(left < LongestDelay ? left : LongestDelay, cancellation);
    }

    [LoggerMessage(LogLevel.Error, "The digest failed. The next one is tried on schedule.")]
    private partial void LogFailure(Exception fault);
}
