using System.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Testing.Checking;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Runs one trial: checks the request, gets the reply, and checks that.</summary>
internal sealed class TrialRun(Trial trial, RunSettings settings)
{
    private readonly List<Finding> _findings = [.. trial.Findings];

    private TestCase Case => trial.Target.Case!;

    private Request Request => trial.Request!;

    private Prompt Prompt => Request.Prompt;

    public async Task<TrialResult> RunAsync(CancellationToken cancellation)
    {
        if (trial.Request is null)
            return new TrialResult(trial, _findings, Reply: null);

        _findings.AddRange(
            DeclaredTool
                .Mismatches(Prompt.Settings.Tools, Prompt.Call.Tools)
                .Select(mismatch => Finding.Failure(Case.Span, mismatch + "."))
        );
        var sent = Subject.OfRequest(Request.Messages);
        _findings.AddRange(Case.Sends.Select(check => Checks.Run(check, sent, settings.CountTokens)).OfType<Finding>());
        var reply = await GetReplyAsync(cancellation).ConfigureAwait(false);
        if (reply is not null && Read(reply) is { } whole)
        {
            var judging = new Judging(trial, settings, _findings);
            await CheckAsync(whole, judging, reply, cancellation).ConfigureAwait(false);
            await judging.EvaluateAsync(whole, cancellation).ConfigureAwait(false);
            reply = reply with { Verdicts = judging.Verdicts };
        }

        return new TrialResult(trial, _findings, reply);
    }

    private RecordedReply Blank(string text) =>
        new(Case.Name, trial.Variant, RequestHash.Of(Request, hasOwnModel: trial.Model is null), text)
        {
            Environment = Request.Environment,
            Model = trial.Model,
            Run = trial.Run,
        };

    private async Task<RecordedReply?> GetReplyAsync(CancellationToken cancellation)
    {
        switch (trial.Source)
        {
            case ReplySource.Live:
                return await AskAsync(cancellation).ConfigureAwait(false);
            case ReplySource.Canned:
                return Canned();
            case ReplySource.Recorded when RequestHash.Fits(trial.Recorded!, Request):
                return trial.Recorded;
            case ReplySource.Recorded:
                _findings.Add(Stale("the request has changed"));
                return null;
            default:
                if (Case.Expect.Count > 0)
                    _findings.Add(
                        Finding.Skip(
                            Case.Expect[0].Span,
                            "there is no reply to check. Give the case a 'reply', record one, or run it live."
                        )
                    );
                return null;
        }
    }

    private Finding Stale(string why) =>
        Finding.Failure(Case.Span, $"its recording is stale, because {why}. Record it again.");

    private RecordedReply Canned()
    {
        var reply = Blank(Case.ReplyText!) with { IsCanned = true };
        var needsVerdicts =
            settings.ConnectJudge is null
            && Case.Expect.SelectMany(one => one.Checks).Any(check => check.Kind == CheckKind.Judge);
        if (!needsVerdicts || trial.Recorded is not { } judged)
            return reply;
        if (RequestHash.Fits(judged, Request) && judged.Text == reply.Text)
            return judged;

        _findings.Add(Stale("the request or the canned reply has changed"));
        return reply;
    }

    private async Task<RecordedReply?> AskAsync(CancellationToken cancellation)
    {
        var model = settings.Connect!(Prompt, trial.Model);
        PromptRun? run = null;
        var clock = Stopwatch.StartNew();
        RecordedReply Measured(string text) =>
            Blank(text) with
            {
                InputTokens = run?.Usage?.InputTokenCount,
                OutputTokens = run?.Usage?.OutputTokenCount,
                Time = clock.Elapsed - model.Waited(),
            };
        try
        {
            run = new PromptRun(model.Client, Prompt, model.Options);
            return Measured(await SendAsync(run, cancellation).ConfigureAwait(false));
        }
        catch (PromptOutputException bad)
        {
            return Measured(bad.RawReply) with { Fault = bad.Message };
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            var isOfService = fault is not PromptException;
            _findings.Add(
                Finding.Failure(Case.Span, (isOfService ? "the model's service failed: " : "") + fault.Message) with
                {
                    IsOfService = isOfService,
                }
            );
            return null;
        }
    }

    // As an application would: a typed reply that does not fit is sent back once.
    private async Task<string> SendAsync(PromptRun run, CancellationToken cancellation)
    {
        if (Prompt.Output is null)
            return (await run.AskAsync(ReplyJudge.OfText, cancellation).ConfigureAwait(false)).Value;

        var result = await run.AskAsync(ReplyJudge.OfJson(Prompt), cancellation).ConfigureAwait(false);
        return ResponseEnding.TextOf(result.Response);
    }

    private Subject? Read(RecordedReply reply)
    {
        var whole = Subject.OfReply(Prompt, reply.Text, out var fault);
        if ((reply.Fault ?? fault) is not { } problem)
            return whole;

        var at = trial.Source == ReplySource.Canned ? Case.Reply!.Span : Case.Span;
        _findings.Add(Finding.Failure(at, problem) with { Expected = "a whole and valid reply", Actual = reply.Text });
        return null;
    }

    private async Task CheckAsync(Subject whole, Judging judging, RecordedReply reply, CancellationToken cancellation)
    {
        foreach (var expectation in Case.Expect)
        {
            if (whole.At(expectation, out var problem) is not { } subject)
            {
                _findings.Add(Finding.Failure(expectation.Span, problem));
                continue;
            }

            foreach (var check in expectation.Checks)
            {
                if (check.Kind == CheckKind.Judge && subject.IsPresent)
                    await judging.JudgeAsync(check, subject, reply.Verdicts, cancellation).ConfigureAwait(false);
                else if (Checks.Run(check, subject, settings.CountTokens) is { } finding)
                    _findings.Add(finding);
            }
        }
    }
}
