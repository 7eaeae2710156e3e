using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;

namespace PromptGen.Compiler.Contracts;

/// <summary>Compares what two contracts refuse. A change breaks if it may refuse a call that passed.</summary>
internal static class LimitDiff
{
    public static IEnumerable<(bool Breaks, string Description)> OfInput(
        DataNode before,
        DataNode after,
        string name
    ) =>
        new[] { RuleKeys.MaxItems, RuleKeys.MaxTokens }
            .SelectMany(rule => OfLimits(Limit.Of(before["budget"], rule), Limit.Of(after["budget"], rule), rule, name))
            .Concat(OfMembers(MembersOf(before), MembersOf(after), name));

    public static IEnumerable<(bool Breaks, string Description)> OfBudgets(DataNode? locked, DataNode? current)
    {
        var (before, after) = (BudgetOf(locked), BudgetOf(current));
        if (locked?.ToString() == current?.ToString())
            return [];
        if (before is null || after is null)
            return
            [
                after is null
                    ? (false, "the budget was removed")
                    : (true, "it got a budget, so its callers need PromptOptions.CountTokens"),
            ];
        if (after.MaxTokens < before.MaxTokens)
            return [(true, $"its budget fell from {before.MaxTokens} to {after.MaxTokens} tokens")];

        var stiffer = Array.Find(before.Steps, old =>
            !Array.Exists(after.Steps, step => step.Input == old.Input && step.Keep <= old.Keep)
        );
        return
        [
            stiffer is null
                ? (false, "its budget changed")
                : (true, $"its budget can no longer cut input '{stiffer.Input}' down to {stiffer.Keep}"),
        ];
    }

    private static BudgetDescriptor? BudgetOf(DataNode? json) => json is null ? null : BudgetDescriptor.Read(json);

    private static RuleSet[] MembersOf(DataNode input) => new RuleSet(input).Members;

    private static IEnumerable<(bool, string)> OfLimits(Limit? before, Limit? after, string rule, string name)
    {
        var wasRefused = before is { Rejects: true } && after?.Most >= before.Most;
        if (rule == RuleKeys.MaxTokens && before is null && after is not null)
            yield return (true, $"input '{name}' got max_tokens, so its callers need PromptOptions.CountTokens");
        else if (after is { Rejects: true } && !wasRefused)
            yield return (true, $"input '{name}' is now refused past {rule}: {after.Most}");
        else if (before != after)
            yield return (false, $"the rule {rule} of input '{name}' changed");
    }

    private static IEnumerable<(bool, string)> OfMembers(RuleSet[] before, RuleSet[] after, string name) =>
        after
            .Where(rules => !Array.Exists(before, old => old.Path == rules.Path && RefusesAllThat(old, rules)))
            .Select(rules => (true, $"input '{name}.{rules.Path}' has a new or narrower rule"));

    private static bool RefusesAllThat(RuleSet old, RuleSet now) =>
        (now.MinLength ?? 0) <= (old.MinLength ?? 0)
        && (now.MaxLength ?? int.MaxValue) >= (old.MaxLength ?? int.MaxValue)
        && !now.Deny.Except(old.Deny).Any()
        && (now.Allow.Length == 0 || (old.Allow.Length > 0 && !old.Allow.Except(now.Allow).Any()));

    private sealed record Limit(int Most, string Overflow)
    {
        public bool Rejects => Overflow == "reject";

        public static Limit? Of(DataNode? budget, string rule) =>
            budget?[rule] is DataScalar { Number: { } most }
                ? new((int)most, budget[RuleKeys.Overflow]?.Text ?? "reject")
                : null;
    }
}
