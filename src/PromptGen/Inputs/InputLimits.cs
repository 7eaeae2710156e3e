using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Messages;
using PromptGen.Values;

namespace PromptGen.Inputs;

/// <summary>One input's limits on items and tokens.</summary>
/// <param name="promptId">The prompt that has the input.</param>
/// <param name="input">The input.</param>
/// <param name="rules">Its rules.</param>
/// <param name="breach">Makes the exception for a rule and what is wrong.</param>
internal sealed class InputLimits(
    string promptId,
    InputDescriptor input,
    RuleSet rules,
    Func<string, string, Exception> breach
)
{
    private bool CountsTokens => rules.MaxTokens is not null;

    public string Fit(string text, Func<string, int>? countTokens)
    {
        var tokens = CountsTokens ? countTokens!(text) : 0;
        return !(tokens > rules.MaxTokens) ? text
            : rules.Overflow == Overflow.Truncate ? Cut(text, countTokens!)
            : throw breach(RuleKeys.MaxTokens, $"it has {tokens} tokens and may have {rules.MaxTokens}");
    }

    /// <summary>The items that fit, without gaps: the first that does not takes with it all that lie beyond.</summary>
    public IReadOnlyList<T> Fit<T>(IReadOnlyList<T> items, Func<T, object?> toValue, Func<string, int>? countTokens)
    {
        var keepsEnd = rules.Overflow == Overflow.DropFirst;
        var canStart =
            items is not IReadOnlyList<ChatMessage> messages ? null
            : keepsEnd ? ToolRounds.TurnStarts(messages)
            : ToolRounds.Boundaries(messages);
        var (kept, tokens) = (0, 0L);
        for (var taken = 1; taken <= items.Count; taken++)
        {
            var index = keepsEnd ? items.Count - taken : taken - 1;
            tokens += CountsTokens ? TextsOf(toValue(items[index])).Sum(countTokens!) : 0;
            if (taken > rules.MaxItems || tokens > rules.MaxTokens)
                return Drop(items, kept, isPastItems: taken > rules.MaxItems);
            if (canStart?[keepsEnd ? index : taken] != false)
                kept = taken;
        }

        return items;
    }

    /// <summary>The texts whose tokens an item has: only those that the template prints.</summary>
    private IEnumerable<string> TextsOf(object? item) =>
        item is ChatMessage message
            ? TokenCounter.TextsOf(message)
            : input.Printed?.SelectMany(path => ValueMembers.AllAt(item, path)).Select(ValuePrinter.Print)
                ?? [ValuePrinter.Print(item)];

    private Shortened<T> Drop<T>(IReadOnlyList<T> items, int kept, bool isPastItems)
    {
        if (rules.Overflow is not (Overflow.DropFirst or Overflow.DropLast))
            throw isPastItems
                ? breach(RuleKeys.MaxItems, $"it has {items.Count} items and may have {rules.MaxItems}")
                : breach(RuleKeys.MaxTokens, $"it has more than {rules.MaxTokens} tokens");

        Tracing.NoteDrop(promptId, input.Key, items.Count - kept);
        return new Shortened<T>(
            rules.Overflow == Overflow.DropFirst ? items.Skip(items.Count - kept) : items.Take(kept)
        );
    }

    private string Cut(string text, Func<string, int> countTokens) =>
        TextCut.Before(
            text,
            Bisection.LastFitting(0, text.Length, length =>
                countTokens(TextCut.Before(text, length)) <= rules.MaxTokens
            )
        );
}
