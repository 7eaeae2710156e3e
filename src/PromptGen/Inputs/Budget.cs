using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Messages;
using PromptGen.Values;

namespace PromptGen.Inputs;

/// <summary>One input's limits on items and tokens.</summary>
/// <param name="rules">The input's rules.</param>
/// <param name="breach">Makes the exception for a rule and what is wrong.</param>
internal sealed class Budget(RuleSet rules, Func<string, string, Exception> breach)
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
        var canStart = items is IReadOnlyList<ChatMessage> messages ? ToolRounds.Boundaries(messages) : null;
        var keepsEnd = rules.Overflow == Overflow.DropFirst;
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

    /// <summary>The texts whose tokens an item has.</summary>
    public static IEnumerable<string> TextsOf(object? item) =>
        item is ChatMessage message ? message.Contents.Select(TextOf).OfType<string>() : [ValuePrinter.Print(item)];

    private static string? TextOf(AIContent content) =>
        content switch
        {
            TextContent text => text.Text,
            TextReasoningContent reasoning => reasoning.Text,
            FunctionCallContent call => call.Name + AsJson(call.Arguments),
            FunctionResultContent result => result.Result as string ?? AsJson(result.Result),
            _ => null,
        };

    // Clients send tool calls and results through these same options.
    private static string AsJson(object? value)
    {
        if (value is null)
            return "";

        var json = JsonSerializer.SerializeToElement(value, AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(object)));
        return JsonPrinter.Print(JsonValues.From(json), indent: 0);
    }

    private IReadOnlyList<T> Drop<T>(IReadOnlyList<T> items, int kept, bool isPastItems) =>
        rules.Overflow switch
        {
            Overflow.DropFirst => [.. items.Skip(items.Count - kept)],
            Overflow.DropLast => [.. items.Take(kept)],
            _ when isPastItems => throw breach(
                RuleKeys.MaxItems,
                $"it has {items.Count} items and may have {rules.MaxItems}"
            ),
            _ => throw breach(RuleKeys.MaxTokens, $"it has more than {rules.MaxTokens} tokens"),
        };

    // A longer start of a text can have fewer tokens, so this finds one that fits, and not always the very longest.
    private string Cut(string text, Func<string, int> countTokens)
    {
        var (fitting, tooLong) = (0, text.Length);
        while (tooLong - fitting > 1)
        {
            var middle = fitting + ((tooLong - fitting) / 2);
            if (countTokens(TextCut.Before(text, middle)) <= rules.MaxTokens)
                fitting = middle;
            else
                tooLong = middle;
        }

        return TextCut.Before(text, fitting);
    }
}
