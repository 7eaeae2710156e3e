using PromptGen.Calls;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Messages;

namespace PromptGen.Budgeting;

/// <summary>Shortens a prompt's inputs, step by step, until its request fits its budget.</summary>
internal sealed class BudgetFitter
{
    private readonly Prompt _whole;

    /// <summary>The call before it has a schema for the whole inputs.</summary>
    private readonly PromptCall _call;
    private readonly BudgetDescriptor _budget;
    private readonly int _maxTokens;
    private readonly Func<string, int> _countTokens;
    private readonly RequestCounter _counter;

    public BudgetFitter(Prompt whole, BudgetDescriptor budget)
    {
        (_whole, _call, _budget) = (whole, whole.Call, budget);
        _maxTokens = whole.Call.Override?.MaxTokens ?? budget.MaxTokens;
        _countTokens = TokenCounter.Require(whole.Call.CountTokens, whole.Info.Id, "a budget");
        _counter = new RequestCounter(_countTokens);
    }

    private DefinedInput[] Inputs => _whole.Source.Inputs;

    /// <exception cref="PromptInputException">It does not fit after the last step.</exception>
    public Prompt Fit()
    {
        var attempt = Measure(_whole, kept: []);
        foreach (var step in _budget.Steps.TakeWhile(_ => !Fits(attempt)))
            attempt = Take(step, attempt);

        if (!Fits(attempt))
            throw TooLarge(attempt.Tokens);

        var (prompt, conversation, tokens, kept) = attempt;
        CheckCutTexts(kept);
        prompt.Call = prompt.Call.With(
            new PromptBudget((int)tokens, _maxTokens, Dropped(kept)),
            new CountedRequest(prompt, conversation)
        );
        return prompt;
    }

    private bool Fits(Attempt attempt) => attempt.Tokens <= _maxTokens;

    private int IndexOf(ShrinkStep step) => Array.FindIndex(Inputs, input => input.Descriptor.Name == step.Input);

    /// <returns>The most that fits, or else the smallest request that the step can make.</returns>
    private Attempt Take(ShrinkStep step, Attempt before)
    {
        var input = IndexOf(step);
        var part = before.Kept.TryGetValue(input, out var earlier)
            ? earlier
            : KeptPart.Whole(_whole.OwnValues()[input]);
        Attempt Keeping(int size) =>
            size >= part.Size ? before : Shrunk(new(before.Kept) { [input] = part.Cut(size, step.Drop) });

        // A template may have words for an empty input that are longer than one item, so nothing is tried last.
        var floor = part.Floor(step, _countTokens);
        var least = Math.Max(1, floor);
        var best = Keeping(least);
        var limit = (long)_maxTokens;
        if (!Fits(best))
        {
            var smallest = new[] { before, best, floor < least ? UnlessFailing(() => Keeping(floor)) ?? best : best }
                .OrderBy(attempt => attempt.Tokens)
                .First();
            if (!ReferenceEquals(smallest, best) || part.Value is not string)
                return smallest;

            // The rest of a text's last token costs nothing.
            limit = best.Tokens;
        }

        Bisection.LastFitting(least, part.Size, size =>
        {
            var attempt = Keeping(size);
            best = attempt.Tokens <= limit ? attempt : best;
            return attempt.Tokens <= limit;
        });
        return best;
    }

    // A template that reads a list's first item cannot do without one.
    private static Attempt? UnlessFailing(Func<Attempt> empty)
    {
        try
        {
            return empty();
        }
        catch (PromptException)
        {
            return null;
        }
    }

    private Attempt Shrunk(Dictionary<int, KeptPart> kept)
    {
        var cut = new PromptCut(kept.ToDictionary(one => one.Key, one => (one.Value.Start, one.Value.Length)));
        var shrunk = ((IShrinkable)_whole).Shrink(cut);
        shrunk.Call = _call.Override?.Begin(shrunk, _call) ?? _call;
        return Measure(shrunk, kept);
    }

    private Attempt Measure(Prompt prompt, Dictionary<int, KeptPart> kept)
    {
        var conversation = CountedRequest.RenderAnew(prompt).Settled();
        return new Attempt(prompt, conversation, _counter.Count(prompt, conversation), kept);
    }

    // A cut makes a new end, which the input's own rules have not seen.
    private void CheckCutTexts(Dictionary<int, KeptPart> parts)
    {
        foreach (var kept in parts.Where(one => Inputs[one.Key].Descriptor.Rules is not null))
            Inputs[kept.Key].Rules.Check((object?)kept.Value.Text);
    }

    private Dictionary<string, int> Dropped(Dictionary<int, KeptPart> kept) =>
        _budget
            .Steps.Select(IndexOf)
            .Distinct()
            .ToDictionary(
                input => Inputs[input].Descriptor.Key,
                input => kept.TryGetValue(input, out var part) ? part.Dropped(_countTokens) : 0
            );

    private PromptInputException TooLarge(long tokens) =>
        new(
            _whole.Info.Id,
            _budget.Steps is [.., var last] ? Inputs[IndexOf(last)].Descriptor.Key : "inputs",
            BudgetDescriptor.Key,
            $"the request has {tokens} tokens{(_budget.Steps.Length > 0 ? " after every step of 'shrink'" : "")}, which is {tokens - _maxTokens} more than its budget of {_maxTokens}."
        );

    /// <summary>One form of the request. What is kept goes by the index of each input that has been cut.</summary>
    private sealed record Attempt(
        Prompt Prompt,
        Conversation Conversation,
        long Tokens,
        Dictionary<int, KeptPart> Kept
    );
}
