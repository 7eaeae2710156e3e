using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>Holds an input's rules to each other and to its type, so that none is left without effect.</summary>
internal static class RulesChecker
{
    private static readonly string[] NotAboutText =
    [
        RulesReader.MaxItems,
        RulesReader.MaxTokens,
        RulesReader.Overflow,
        "message",
    ];

    public static IEnumerable<Problem> Check(DataMap rules, DataEntry entry, PromptType type)
    {
        if ((rules["min_length"] as DataScalar)?.Number > (rules["max_length"] as DataScalar)?.Number)
            yield return Problems.WrongType(
                rules["min_length"]!.Span,
                "min_length is above max_length, so no value can pass. Change one of them."
            );

        if (type.Reach().Take(2).Any(part => part is ErrorType))
            yield break;
        if (Misfit(rules, type) is { } applies)
            yield return Problems.WrongType(
                entry.KeySpan,
                $"{applies}, and '{entry.Key}' is {TypeRules.Describe(type)}. Remove them, or change its type."
            );
        else if (rules[RulesReader.Overflow] is { } overflow && WhyIdle(overflow.Text!, rules, type) is { } idle)
            yield return Problems.FrontMatter(overflow.Span, idle);
    }

    /// <summary>Whether the rules on characters and patterns can apply to a type.</summary>
    public static bool HoldsText(PromptType type) => IsText((type as ListType)?.Item ?? type);

    private static bool IsText(PromptType type) => type is ScalarType { Scalar.Id: "String" };

    private static bool IsList(PromptType type) => type is ListType { Clr: null } or MessagesType;

    /// <summary>What some rule applies to, if the type is not that.</summary>
    private static string? Misfit(DataMap rules, PromptType type)
    {
        var (hasItems, hasTokens) = (rules[RulesReader.MaxItems] is not null, rules[RulesReader.MaxTokens] is not null);
        var isAboutText = !(hasItems || hasTokens) || rules.Any(rule => !NotAboutText.Contains(rule.Key));
        var holdsContent = type is not MessagesType && type.Reach().Any(part => part is MediaType or MessagesType);
        return isAboutText && !HoldsText(type) ? "Rules apply to text and lists of text"
            : hasItems && !IsList(type) ? "Rules on items apply to messages and to lists written as T[]"
            : hasTokens && (holdsContent || !(IsList(type) || IsText(type)))
                ? "Rules on tokens apply to text, messages and lists written as T[] that hold no media"
            : null;
    }

    private static string? WhyIdle(string overflow, DataMap rules, PromptType type)
    {
        var limitsText = rules["max_length"] is not null || (IsText(type) && rules[RulesReader.MaxTokens] is not null);
        var limitsList = IsList(type) && (rules[RulesReader.MaxItems] ?? rules[RulesReader.MaxTokens]) is not null;
        return overflow switch
        {
            _ when !limitsText && !limitsList =>
                "'overflow' says what happens past max_length, max_items or max_tokens, and none is set. Add one.",
            "truncate" when !limitsText =>
                "'truncate' cuts a text, and a list loses only whole items. Use drop_first or drop_last.",
            "drop_first" or "drop_last" when !limitsList =>
                $"'{overflow}' drops a list's items past max_items or max_tokens. To cut a text, use truncate.",
            _ => null,
        };
    }
}
