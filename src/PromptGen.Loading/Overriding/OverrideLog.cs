using Microsoft.Extensions.Logging;

namespace PromptGen.Loading.Overriding;

/// <summary>What overrides tell the application's logger. It never throws.</summary>
internal sealed partial class OverrideLog(ILogger logger)
{
    public void Reloaded(int count) => Tell(() => LogReloaded(logger, count));

    public void Rejected(List<string> errors) => errors.ForEach(error => Tell(() => LogRejected(logger, error)));

    public void Doubted(List<string> warnings) => warnings.ForEach(warning => Tell(() => LogDoubted(logger, warning)));

    private static void Tell(Action log)
    {
        try
        {
            log();
        }
        catch (Exception)
        {
            // There is nowhere to report a broken logger, and it must cost neither the reload nor the other messages.
        }
    }

    [LoggerMessage(1, LogLevel.Information, "Prompt overrides were reloaded; {Count} prompts are overridden.")]
    private static partial void LogReloaded(ILogger logger, int count);

    [LoggerMessage(2, LogLevel.Error, "A prompt override was not loaded, and the last good version stays: {Problem}")]
    private static partial void LogRejected(ILogger logger, string problem);

    [LoggerMessage(3, LogLevel.Warning, "A prompt override may not say what its author meant: {Problem}")]
    private static partial void LogDoubted(ILogger logger, string problem);
}
