using System.Diagnostics;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Asks a model as an application would: a typed reply that does not fit is sent back once.</summary>
internal static class LiveCall
{
    /// <param name="row">What to ask.</param>
    /// <param name="model">Whom to ask.</param>
    /// <param name="blank">The reply's keys.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <returns>The reply, which has a fault if it is no answer. What the service throws is passed on.</returns>
    public static async Task<RecordedReply> AskAsync(
        FilledRow row,
        TestModel model,
        RecordedReply blank,
        CancellationToken cancellation
    )
    {
        var prompt = row.Request.Prompt;
        var tools = new CaseTools(model.Client, row.Case);
        var run = new PromptRun(tools, prompt, CaseTools.Offer(row, model.Options));
        var clock = Stopwatch.StartNew();
        RecordedReply Measured(string text, string? fault) =>
            blank with
            {
                Text = text,
                Fault = fault,
                Calls = prompt.Settings.Tools.Length > 0 ? tools.Calls : null,
                Attempts = run.Attempts,
                InputTokens = tools.Usage.InputTokenCount,
                CachedTokens = tools.Usage.CachedInputTokenCount,
                OutputTokens = tools.Usage.OutputTokenCount,
                Time = clock.Elapsed - model.Waited(),
            };

        try
        {
            return Measured(await SendAsync(run, cancellation).ConfigureAwait(false), fault: null);
        }
        catch (PromptOutputException bad)
        {
            return Measured(bad.RawReply, bad.Message);
        }
        catch (ToolsExhaustedException stop)
        {
            return Measured("", stop.Message);
        }
    }

    private static async Task<string> SendAsync(PromptRun run, CancellationToken cancellation)
    {
        if (run.Prompt.Output is null)
            return (await run.AskAsync(ReplyJudge.OfText, cancellation).ConfigureAwait(false)).Value;

        var result = await run.AskAsync(ReplyJudge.OfJson(run.Prompt), cancellation).ConfigureAwait(false);
        return ResponseEnding.TextOf(result.Response);
    }
}
