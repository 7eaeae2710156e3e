using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Checks <c>input.budget</c> against the settled inputs.</summary>
internal sealed class BudgetBinder(PromptDocument document, IReadOnlyList<PromptInput> inputs, List<Problem> problems)
{
    public static readonly string[] Keys = [RuleKeys.MaxTokens, BudgetDescriptor.ShrinkKey];
    public static readonly string[] StepKeys = [ShrinkStep.InputKey, ShrinkStep.KeepKey, ShrinkStep.DropKey];

    private readonly List<ShrinkStep> _steps = [];

    /// <param name="contract">For an override, whose budget can only lower the compiled one.</param>
    public BudgetDescriptor? Bind(OverrideContract? contract)
    {
        var own = document.Budget is { } entry ? problems.Try(() => Read(entry)) : null;
        if (own is not null && document.Path.Role == FileRole.Partial)
            problems.Add(
                new Problem(
                    Rule.NoEffect,
                    document.Budget!.KeySpan,
                    "A budget covers a whole request, so it has no effect in a partial. Move it to the prompt."
                )
            );

        return contract is null ? own
            : own is null ? contract.Budget
            : problems.Try(() => Lowered(contract.Budget, own));
    }

    private static ProblemException Fault(Span at, string message) => new(Problems.FrontMatter(at, message));

    private static void RefuseOtherKeys(DataNode map, string owner, string[] known)
    {
        if (map.Entries.FirstOrDefault(entry => !known.Contains(entry.Key)) is { } stray)
            throw new ProblemException(Problems.UnknownKey(stray.KeySpan, stray.Key, owner, known));
    }

    private static int CountOf(DataNode value, string key, int least) =>
        value is DataScalar { Number: <= int.MaxValue and { } count } && count >= least && count % 1 == 0
            ? (int)count
            : throw new ProblemException(
                Problems.WrongType(
                    value.Span,
                    $"'{key}' must be a whole number of {least} or more, and is {value.Describe()}."
                )
            );

    private BudgetDescriptor Lowered(BudgetDescriptor? compiled, BudgetDescriptor own)
    {
        var why =
            compiled is null ? "The compiled prompt has no budget, and an override cannot add one."
            : own.MaxTokens > compiled.MaxTokens
                ? $"The compiled prompt has a budget of {compiled.MaxTokens} tokens, and an override can only lower it."
            : own.Steps.Length > 0 && !own.Steps.SequenceEqual(compiled.Steps)
                ? "The steps of 'shrink' are part of the compiled prompt, and an override cannot change them. Remove them."
            : null;
        return why is null
            ? compiled! with
            {
                MaxTokens = own.MaxTokens,
            }
            : throw new ProblemException(Problems.WrongType(document.Budget!.KeySpan, why));
    }

    private BudgetDescriptor Read(DataEntry entry)
    {
        RefuseOtherKeys(entry.Value, "'budget'", Keys);
        var most = entry.Value[RuleKeys.MaxTokens]
            ?? throw Fault(entry.KeySpan, "A budget needs its limit, as in 'budget: { max_tokens: 8000 }'.");
        foreach (var step in document.ShrinkSteps)
            problems.Try(() => AddStep(step));

        return new BudgetDescriptor(CountOf(most, RuleKeys.MaxTokens, least: 1), [.. _steps]);
    }

    private void AddStep(DataNode written)
    {
        RefuseOtherKeys(written, "a step of 'shrink'", StepKeys);
        var input = InputOf(written[ShrinkStep.InputKey] ?? written);
        var drop =
            written[ShrinkStep.DropKey] is { } end
                ? ShrinkStep.EndNamed(end.Text)
                    ?? throw Fault(end.Span, $"'drop' must be first or last, and is {end.Describe()}.")
            : input.Type is MessagesType ? DroppedEnd.First
            : DroppedEnd.Last;
        var step = new ShrinkStep(
            input.Name,
            written[ShrinkStep.KeepKey] is { } keep ? CountOf(keep, ShrinkStep.KeepKey, least: 0) : 0,
            drop
        );

        if (_steps.Find(earlier => earlier.Input == step.Input && earlier.Keep <= step.Keep) is { } before)
            problems.Add(
                new Problem(
                    Rule.NoEffect,
                    written.Span,
                    $"This step has no effect, because an earlier one may already cut '{step.Input}' down to {before.Keep}. Give the earlier one a larger 'keep'."
                )
            );
        if (input.IsDeclaredStable)
            problems.Add(
                new Problem(
                    Rule.NoEffect,
                    written.Span,
                    $"'stable' has no effect on '{step.Input}', because the budget may shrink it. Remove one of the two."
                )
            );

        _steps.Add(step);
    }

    private PromptInput InputOf(DataNode name)
    {
        var text = name.Text
            ?? throw Fault(name.Span, "A step of 'shrink' names an input, as in 'docs' or '{ input: docs, keep: 3 }'.");
        var input = inputs.FirstOrDefault(known => known.Name == text)
            ?? inputs.FirstOrDefault(known => known.Name == "@" + text)
            ?? throw new ProblemException(
                Problems.Undeclared(name.Span.Find(text), text, inputs.Select(known => known.Name.TrimStart('@')))
            );
        return RulesChecker.IsText(input.Type) || RulesChecker.IsList(input.Type) || input.Type is ErrorType
            ? input
            : throw new ProblemException(
                Problems.WrongType(
                    name.Span,
                    $"A step shortens text, messages or a list written as T[], and '{text}' is {(input.Type is ListType { Clr: not null } ? "a collection of the project's" : TypeRules.Describe(input.Type))}. Remove the step, or change the input's type."
                )
            );
    }
}
