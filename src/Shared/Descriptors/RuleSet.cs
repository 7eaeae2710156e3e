using System.Text;
#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>What happens to an input that is past a limit.</summary>
internal enum Overflow
{
    Reject,
    Truncate,
    DropFirst,
    DropLast,
}

/// <summary>The names of the rules, in a file, in a descriptor and in <c>PromptInputException.Rule</c>.</summary>
internal static class RuleKeys
{
    public const string Trim = "trim";
    public const string MinLength = "min_length";
    public const string MaxLength = "max_length";
    public const string MaxItems = "max_items";
    public const string MaxTokens = "max_tokens";
    public const string Overflow = "overflow";
    public const string Allow = "allow";
    public const string Deny = "deny";
    public const string Normalize = "normalize";
    public const string Message = "message";
}

/// <summary>The rules of one input, which the compiler has checked.</summary>
internal sealed class RuleSet(JsonData json)
{
    /// <summary>The rules in the file's order.</summary>
    public JsonData Json => json;

    public bool Trims { get; } = json.FlagOf(RuleKeys.Trim);

    public int? MinLength { get; } = (int?)json.NumberOf(RuleKeys.MinLength);

    public int? MaxLength { get; } = (int?)json.NumberOf(RuleKeys.MaxLength);

    public int? MaxItems { get; } = (int?)json.NumberOf(RuleKeys.MaxItems);

    public int? MaxTokens { get; } = (int?)json.NumberOf(RuleKeys.MaxTokens);

    public Overflow Overflow { get; } = OverflowNamed(json.TextOf(RuleKeys.Overflow)) ?? Overflow.Reject;

    public string[] Allow { get; } = json.TextsOf(RuleKeys.Allow);

    public string[] Deny { get; } = json.TextsOf(RuleKeys.Deny);

    public NormalizationForm? Form { get; } = FormNamed(json.TextOf(RuleKeys.Normalize));

    /// <summary>What a breach says in place of its own words.</summary>
    public string? Message { get; } = json.TextOf(RuleKeys.Message);

    public static Overflow? OverflowNamed(string? name) =>
        name switch
        {
            "reject" => Overflow.Reject,
            "truncate" => Overflow.Truncate,
            "drop_first" => Overflow.DropFirst,
            "drop_last" => Overflow.DropLast,
            _ => null,
        };

    public static NormalizationForm? FormNamed(string? name) =>
        name switch
        {
            "NFC" => NormalizationForm.FormC,
            "NFD" => NormalizationForm.FormD,
            "NFKC" => NormalizationForm.FormKC,
            "NFKD" => NormalizationForm.FormKD,
            _ => null,
        };
}
