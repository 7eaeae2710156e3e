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
    public const string Stable = "stable";
    public const string Untrusted = "untrusted";

    /// <summary>Only in a descriptor: the rules that a file gives as <c>input.member</c>, each with its <see cref="Path"/>.</summary>
    public const string Members = "members";
    public const string Path = "path";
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

    public bool IsStable { get; } = json.FlagOf(RuleKeys.Stable);

    public bool IsUntrusted { get; } = json.FlagOf(RuleKeys.Untrusted);

    public RuleSet[] Members { get; } = [.. json.ItemsOf(RuleKeys.Members).Select(member => new RuleSet(member))];

    /// <summary>For one of the <see cref="Members"/>: its names with dots between them. A list stands for each of its items.</summary>
    public string Path { get; } = json.TextOf(RuleKeys.Path) ?? "";

    /// <summary>Whether some rule changes or refuses a text by its characters.</summary>
    public bool ChecksText =>
        Trims || (MinLength ?? MaxLength) is not null || Form is not null || Allow.Length + Deny.Length > 0;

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
