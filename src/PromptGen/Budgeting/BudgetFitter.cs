using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Messages;

namespace PromptGen.Budgeting;

/// <summary>Shortens a prompt's inputs, step by step, until its request fits its budget.</summary>
internal sealed class BudgetFitter
{
    private readonly Prompt _whole;
    private readonly BudgetDescriptor _budget;
    private readonly int _maxTokens;
    private readonly Func<string, int> _countTokens;
    private readonly RequestCounter _counter;

    /// <summary>By the index of each input that a step has come to.</summary>
    private readonly Dictionary<int, KeptPart> _kept = [];

    public BudgetFitter(Prompt whole, BudgetDescriptor budget)
    {
        (_whole, _budget) = (whole, budget);
        _maxTokens = whole.Call.Override?.MaxTokens ?? budget.MaxTokens;
        _countTokens = TokenCounter.Require(whole.Call.CountTokens, whole.Info.Id, "a budget");
        _counter = new RequestCounter(_countTokens);
    }

    private DefinedInput[] Inputs => _whole.Source.Inputs;

    /// <exception cref="PromptInputException">It does not fit after the last step.</exception>
    public Prompt Fit()
    {
        var attempt = Measure(_whole);
        foreach (var step in _budget.Steps.TakeWhile(_ => !Fits(attempt)))
            attempt = Take(step) ?? attempt;

        if (!Fits(attempt))
            throw TooLarge(attempt.Tokens);

        CheckCutTexts();
        var (prompt, conversation, tokens) = attempt;
        prompt.Call = prompt.Call.With(
            new PromptBudget((int)tokens, _maxTokens, Dropped()),
            new CountedRequest(prompt, conversation)
        );
        return prompt;
    }

    private bool Fits(Attempt attempt) => attempt.Tokens <= _maxTokens;

    private int IndexOf(ShrinkStep step) => Array.FindIndex(Inputs, input => input.Descriptor.Name == step.Input);

    /// <returns>The most that fits, or else the least that the step may leave. Null if it can drop nothing.</returns>
    private Attempt? Take(ShrinkStep step)
    {
        var input = IndexOf(step);
        var part = _kept.TryGetValue(input, out var earlier) ? earlier : KeptPart.Whole(_whole.OwnValues()[input]);
        var floor = part.Floor(step, _countTokens);
        if (floor == part.Size)
            return null;

        Attempt Keeping(int size)
        {
            _kept[input] = part.Cut(size, step.Drop);
            return Measure(Shrunk());
        }

        var best = Keeping(floor);
        if (!Fits(best))
            return best;

        var most = Bisection.LastFitting(floor, part.Size, size =>
        {
            var attempt = Keeping(size);
            best = Fits(attempt) ? attempt : best;
            return Fits(attempt);
        });
        _kept[input] = part.Cut(most, step.Drop);
        return best;
    }

    private Prompt Shrunk()
    {
        var cut = new PromptCut(_kept.ToDictionary(one => one.Key, one => (one.Value.Start, one.Value.Length)));
        var shrunk = ((IShrinkable)_whole).Shrink(cut);
        shrunk.Call = _whole.Call.Override?.Begin(shrunk, _whole.Call) ?? _whole.Call;
        return shrunk;
    }

    private Attempt Measure(Prompt prompt)
    {
        var conversation = CountedRequest.RenderAnew(prompt).Settled();
        return new Attempt(prompt, conversation, _counter.Count(prompt, conversation));
    }

    // A cut makes a new end, which the input's own rules have not seen.
    private void CheckCutTexts()
    {
        foreach (var kept in _kept.Where(one => Inputs[one.Key].Descriptor.Rules is not null))
            Inputs[kept.Key].Rules.Check((object?)kept.Value.Text);
    }

    private Dictionary<string, int> Dropped() =>
        _budget
            .Steps.Select(IndexOf)
            .Distinct()
            .ToDictionary(
                input => Inputs[input].Descriptor.Key,
                input => _kept.TryGetValue(input, out var part) ? part.Dropped(_countTokens) : 0
            );

    private PromptInputException TooLarge(long tokens) =>
        new(
            _whole.Info.Id,
            _budget.Steps is [.., var last] ? Inputs[IndexOf(last)].Descriptor.Key : "inputs",
            BudgetDescriptor.Key,
            $"the request has {tokens} tokens{(_budget.Steps.Length > 0 ? " after every step of 'shrink'" : "")}, which is {tokens - _maxTokens} more than its budget of {_maxTokens}."
        );

    private sealed record Attempt(Prompt Prompt, Conversation Conversation, long Tokens);
}
