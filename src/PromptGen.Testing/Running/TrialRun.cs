using PromptGen.Compiler.Data;
using PromptGen.Compiler.Testing;
using PromptGen.Requests;
using PromptGen.Testing.Checking;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Runs one trial: checks the request, gets the reply, and checks that.</summary>
internal sealed class TrialRun(Trial trial, RunSettings settings)
{
    private const string NoAnswer = "(no valid reply)";

    private readonly List<Finding> _findings = [.. trial.Findings];

    private FilledRow Filled => trial.Filled!;

    private TestCase Case => Filled.Case;

    private Prompt Prompt => Filled.Request.Prompt;

    public async Task<TrialResult> RunAsync(CancellationToken cancellation)
    {
        if (trial.Filled is null)
            return new TrialResult(trial, _findings, Reply: null);

        CheckRequest();
        if (await GetReplyAsync(cancellation).ConfigureAwait(false) is not { } reply)
            return new TrialResult(trial, _findings, Reply: null);

        CheckCalls(reply);
        var whole = EndsAtCall(reply) ? null : Read(reply);
        if (whole is not null)
        {
            var judging = new Judging(trial, settings, _findings);
            await CheckAsync(whole, judging, reply, cancellation).ConfigureAwait(false);
            await judging.EvaluateAsync(whole, cancellation).ConfigureAwait(false);
            reply = reply with { Verdicts = judging.Verdicts };
        }

        return new TrialResult(trial, _findings, reply) { Labels = [.. LabelsOf(whole)] };
    }

    private void CheckRequest()
    {
        _findings.AddRange(
            DeclaredTool
                .Mismatches(Prompt.Settings.Tools, Prompt.Call.Tools)
                .Select(mismatch => Finding.Fault(Case.Span, mismatch + "."))
        );
        if (Case.Sends.Count == 0)
            return;

        var sent = Subject.OfRequest(Filled.Request.Messages);
        _findings.AddRange(Case.Sends.Select(check => Checks.Run(check, sent, settings.CountTokens)).OfType<Finding>());
    }

    private RecordedReply Blank() =>
        new(Case.Name, trial.Variant, RequestHash.Of(Filled, hasOwnModel: trial.Model is null), Text: "")
        {
            Row = Filled.Row.StoredKey,
            Environment = Filled.Request.Environment,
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
            case ReplySource.Recorded when settings.TakesStale || RequestHash.Fits(trial.Recorded!, Filled):
                return trial.Recorded;
            case ReplySource.Recorded:
                _findings.Add(Finding.Stale(Case.Span, "the request has changed"));
                return null;
            default:
                if (Case.NeedsReply)
                    _findings.Add(
                        Finding.Skip(
                            Case.Expect is [var first, ..] ? first.Span : Case.Span,
                            "there is no reply to check. Give the case a 'reply', record one, or run it live."
                        )
                    );
                return null;
        }
    }

    private RecordedReply Canned()
    {
        var reply = Blank() with { Text = Case.ReplyText!, IsCanned = true };
        var isOffline = settings.ConnectJudge is null;
        if (!Case.IsJudged || !(isOffline || settings.AsksOnlyForMissing) || trial.Recorded is not { } judged)
            return reply;
        if (RequestHash.Fits(judged, Filled) && judged.Text == reply.Text)
            return judged;

        if (isOffline)
            _findings.Add(Finding.Stale(Case.Span, "the request or the canned reply has changed"));
        return reply;
    }

    private async Task<RecordedReply?> AskAsync(CancellationToken cancellation)
    {
        var model = settings.Connect!(Prompt, trial.Model);
        try
        {
            return await LiveCall.AskAsync(Filled, model, Blank(), cancellation).ConfigureAwait(false);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            _findings.Add(
                fault is PromptException
                    ? Finding.Fault(Case.Span, fault.Message)
                    : Finding.Outage(Case.Span, "the model's service failed: " + fault.Message)
            );
            return null;
        }
    }

    private void CheckCalls(RecordedReply reply)
    {
        if (Case.Calls is not { } expected)
            return;

        var finding =
            reply.Calls is null && Prompt.Settings.Tools.Length > 0
                ? Finding.Skip(
                    expected.Span,
                    "this reply does not say which tools were called. Record the case, or run it live."
                )
                : CallChecks.Run(expected, reply.Calls ?? []);
        if (finding is not null)
            _findings.Add(finding);
    }

    /// <summary>A case that asks only about calls needs no answers for them.</summary>
    private bool EndsAtCall(RecordedReply reply) =>
        Case is { Expect.Count: 0, Calls: not null }
        && reply.Calls?.Any(call => Case.Tools.Entry(call.Name) is null) == true;

    private Subject? Read(RecordedReply reply)
    {
        var whole = Subject.OfReply(Prompt, reply.Text, out var fault);
        if ((reply.Fault ?? fault) is not { } problem)
            return whole;

        var at = trial.Source == ReplySource.Canned ? trial.Target.Case!.Reply!.Span : Case.Span;
        _findings.Add(Finding.Failure(at, problem) with { Expected = "a whole and valid reply", Actual = reply.Text });
        return null;
    }

    private async Task CheckAsync(Subject whole, Judging judging, RecordedReply reply, CancellationToken cancellation)
    {
        foreach (var expectation in Case.Expect)
        {
            if (whole.At(expectation, out var problem) is not { } subject)
            {
                _findings.Add(Finding.Fault(expectation.Span, problem));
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

    private IEnumerable<Labelling> LabelsOf(Subject? whole) =>
        from expectation in Case.Data is null ? [] : Case.Expect
        from check in expectation.Checks
        where check is { Kind: CheckKind.Equals, Value: DataScalar }
        let expected = check.Value.Text ?? "null"
        let actual = whole?.At(expectation, out _)
        select new Labelling(
            expectation.Path,
            expected,
            actual is null ? NoAnswer
                : Checks.AreEqual(actual, check.Value) ? expected
                : actual.IsPresent ? actual.Text
                : "null"
        );
}
