using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Holds an input's rules to each other and to its type, so that none is left without effect.</summary>
internal static class RulesChecker
{
    private static readonly string[] NotAboutText =
    [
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
        if (Misfit(rules, type) is { } applies)
            yield return Problems.WrongType(
                entry.KeySpan,
                $"{applies}, and '{entry.Key}' is {TypeRules.Describe(type)}. Remove them, or change its type."
            );
        else if (rules.Json[RuleKeys.Overflow] is { } overflow && WhyIdle(overflow.Text!, rules, type) is { } idle)
            yield return Problems.FrontMatter(overflow.Span, idle);
    }

    /// <summary>Whether the rules on characters and patterns can apply to a type.</summary>
    public static bool HoldsText(PromptType type) => IsText((type as ListType)?.Item ?? type);

    private static bool IsText(PromptType type) => type is ScalarType { Scalar.Id: "String" };

    private static bool IsList(PromptType type) => type is ListType { Clr: null } or MessagesType;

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
