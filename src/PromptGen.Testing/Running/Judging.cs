using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;
using PromptGen.Compiler.Testing;
using PromptGen.Testing.Checking;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>Runs one trial's evaluators: the judge, and the user's own.</summary>
internal sealed class Judging(Trial trial, RunSettings settings, List<Finding> findings)
{
    public List<Verdict> Verdicts { get; } = [];

    private Request Request => trial.Request!;

    public async Task JudgeAsync(
        Check check,
        Subject subject,
        IReadOnlyList<Verdict> recorded,
        CancellationToken cancellation
    )
    {
        var criterion = check.Value.Text!;
        var verdict = recorded.FirstOrDefault(one => one.Path == subject.Name && one.Criterion == criterion);
        if (verdict is null && settings.ConnectJudge is null)
            findings.Add(
                Finding.Skip(check.Span, $"there is no verdict on '{criterion}'. Record one, or run the case live.")
            );
        else
            verdict ??= await AskAsync(check, subject, cancellation).ConfigureAwait(false);
        if (verdict is null)
            return;

        Verdicts.Add(verdict);
        if (!verdict.Passed)
            findings.Add(
                Finding.Failure(check.Span, $"{subject.Name}: the judge says: {verdict.Reason}") with
                {
                    Expected = criterion,
                    Actual = subject.Shown,
                }
            );
    }

    public async Task EvaluateAsync(Subject reply, CancellationToken cancellation)
    {
        foreach (var evaluator in settings.Evaluators)
        {
            var judge = settings.ConnectJudge?.Invoke(Request.Prompt);
            var result = await RunAsync(evaluator, reply, judge, cancellation).ConfigureAwait(false);
            findings.AddRange(result.Metrics.Values.Select(metric => FindingOf(metric, reply)).OfType<Finding>());
        }
    }

    private async Task<Verdict?> AskAsync(Check check, Subject subject, CancellationToken cancellation)
    {
        var judge = settings.ConnectJudge!(Request.Prompt);
        try
        {
            var result = await RunAsync(
                    new JudgeEvaluator(check.Value.Text!, judge.Options),
                    subject,
                    judge,
                    cancellation
                )
                .ConfigureAwait(false);
            var metric = result.Get<BooleanMetric>(JudgeEvaluator.MetricName);
            return new Verdict(subject.Name, check.Value.Text!, metric.Value == true, metric.Reason ?? "");
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            findings.Add(Finding.Outage(check.Span, $"the judge gave no verdict: {fault.Message}"));
            return null;
        }
    }

    private ValueTask<EvaluationResult> RunAsync(
        IEvaluator evaluator,
        Subject subject,
        TestModel? judge,
        CancellationToken cancellation
    ) =>
        evaluator.EvaluateAsync(
            Request.Messages,
            new ChatResponse(new ChatMessage(ChatRole.Assistant, subject.Text)),
            judge is null ? null : new ChatConfiguration(judge.Client),
            additionalContext: null,
            cancellation
        );

    private Finding? FindingOf(EvaluationMetric metric, Subject reply)
    {
        var error = metric.Diagnostics?.FirstOrDefault(one => one.Severity == EvaluationDiagnosticSeverity.Error);
        var hasFailed =
            error is not null ? true
            : metric.Interpretation is { Failed: false, Rating: EvaluationRating.Inconclusive } ? null
            : metric.Interpretation?.Failed ?? !(metric as BooleanMetric)?.Value;
        var why = error?.Message ?? metric.Interpretation?.Reason ?? metric.Reason;
        return hasFailed switch
        {
            true => Finding.Failure(trial.Target.Span, $"the metric '{metric.Name}' failed. {why}".TrimEnd()) with
            {
                Actual = reply.Shown,
            },
            null => Finding.Skip(
                trial.Target.Span,
                $"the metric '{metric.Name}' does not say whether it passed. Give it an Interpretation."
            ),
            false => null,
        };
    }
}
