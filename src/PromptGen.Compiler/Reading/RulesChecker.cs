using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Holds an input's rules to each other and to its type, so that none is left without effect.</summary>
internal static class RulesChecker
{
    private static readonly string[] NotAboutValue = [RuleKeys.Stable, RuleKeys.Untrusted, RuleKeys.Members];

    private static readonly string[] NotAboutText =
    [
        .. NotAboutValue,
        RuleKeys.MaxItems,
        RuleKeys.MaxTokens,
        RuleKeys.Overflow,
        RuleKeys.Message,
    ];

    public static IEnumerable<Problem> Check(RuleSet rules, DataEntry entry, PromptType type)
    {
        if (rules.MinLength > rules.MaxLength)
            yield return Problems.WrongType(
                rules.Json[RuleKeys.MinLength]!.Span,
                "min_length is above max_length, so no value can pass. Change one of them."
            );

        if (type.Reach().Take(2).Any(part => part is ErrorType))
            yield break;
        if (rules.IsUntrusted && WhyNotGuarded(entry, type) is { } unguarded)
            yield return unguarded;

        if (!HasRulesOnValue(rules))
            yield break;

        if (Misfit(rules, type) is { } applies)
            yield return Problems.WrongType(
                entry.KeySpan,
                $"{applies}, and '{entry.Key}' is {TypeRules.Describe(type)}. Remove them, or change its type."
            );
        else if (rules.Json[RuleKeys.Overflow] is { } overflow && WhyIdle(overflow.Text!, rules, type) is { } idle)
            yield return Problems.FrontMatter(overflow.Span, idle);
    }

    /// <summary>Whether some rule looks at the value itself. The others say how it is printed, or are about its members.</summary>
    public static bool HasRulesOnValue(RuleSet rules) =>
        rules.Json.Entries.Count == 0 || rules.Json.Entries.Any(rule => !NotAboutValue.Contains(rule.Key));

    /// <summary>Whether the rules on characters and patterns can apply to a type.</summary>
    public static bool HoldsText(PromptType type) => IsText((type as ListType)?.Item ?? type);

    public static bool IsText(PromptType type) => type is ScalarType { Scalar.Id: "String" };

    public static bool IsList(PromptType type) => type is ListType { Clr: null } or MessagesType;

    private static Problem? WhyNotGuarded(DataEntry entry, PromptType type)
    {
        var at = entry.Value.Entry(RuleKeys.Untrusted)!.KeySpan;
        if (((type as ListType)?.Item ?? type) is MessagesType or MediaType)
            return Problems.WrongType(
                at,
                $"'{entry.Key}' is sent as it is given, outside the template's text, so 'untrusted' cannot guard it. Remove the rule."
            );

        return type.Reach().Any(part => part.IsUnchecked || part is ScalarType { IsText: true })
            ? null
            : new Problem(
                Rule.NoEffect,
                at,
                $"'untrusted' has no effect, because '{entry.Key}' holds no free text. Remove the rule."
            );
    }

    /// <summary>What some rule applies to, if the type is not that.</summary>
    private static string? Misfit(RuleSet rules, PromptType type)
    {
        var (hasItems, hasTokens) = (rules.MaxItems is not null, rules.MaxTokens is not null);
        var isAboutText = !(hasItems || hasTokens) || rules.Json.Entries.Any(rule => !NotAboutText.Contains(rule.Key));
        var holdsContent = type is not MessagesType && type.Reach().Any(part => part is MediaType or MessagesType);
        return isAboutText && !HoldsText(type) ? "Rules apply to text and lists of text"
            : hasItems && !IsList(type) ? "Rules on items apply to messages and to lists written as T[]"
            : hasTokens && (holdsContent || !(IsList(type) || IsText(type)))
                ? "Rules on tokens apply to text, messages and lists written as T[] that hold no media"
            : null;
    }

    private static string? WhyIdle(string overflow, RuleSet rules, PromptType type)
    {
        var limitsText = rules.MaxLength is not null || (IsText(type) && rules.MaxTokens is not null);
        var limitsList = IsList(type) && (rules.MaxItems ?? rules.MaxTokens) is not null;
        return rules.Overflow switch
        {
            _ when !limitsText && !limitsList =>
                "'overflow' says what happens past max_length, max_items or max_tokens, and none is set. Add one.",
            Overflow.Truncate when !limitsText =>
                "'truncate' cuts a text, and a list loses only whole items. Use drop_first or drop_last.",
            Overflow.DropFirst or Overflow.DropLast when !limitsList =>
                $"'{overflow}' drops a list's items past max_items or max_tokens. To cut a text, use truncate.",
            _ => null,
        };
    }
}
