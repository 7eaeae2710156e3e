#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>The limit on a whole request's tokens, and how to get within it.</summary>
internal sealed record BudgetDescriptor(int MaxTokens, ShrinkStep[] Steps)
{
    public const string Key = "budget";
    public const string ShrinkKey = "shrink";

    public bool Shrinks(string input) => Array.Exists(Steps, step => step.Input == input);

    public static BudgetDescriptor Read(JsonData json) =>
        new((int)(json.NumberOf(RuleKeys.MaxTokens) ?? 0), [.. json.ItemsOf(ShrinkKey).Select(ShrinkStep.Read)]);

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { RuleKeys.MaxTokens, MaxTokens },
            { ShrinkKey, DataList.UnlessEmpty(Steps.Select(step => step.Write())) },
        };
#endif
}

/// <summary>The end of an input that gives way.</summary>
internal enum DroppedEnd
{
    First,
    Last,
}

/// <summary>One step towards a request that fits.</summary>
/// <param name="Input">The input that it shortens.</param>
/// <param name="Keep">How many items, turns or tokens it leaves at least.</param>
/// <param name="Drop">The end that it takes from.</param>
internal sealed record ShrinkStep(string Input, int Keep, DroppedEnd Drop)
{
    public const string InputKey = "input";
    public const string KeepKey = "keep";
    public const string DropKey = "drop";

    public static DroppedEnd? EndNamed(string? name) =>
        name switch
        {
            "first" => DroppedEnd.First,
            "last" => DroppedEnd.Last,
            _ => null,
        };

    public static ShrinkStep Read(JsonData json) =>
        new(json.TextOf(InputKey)!, (int)(json.NumberOf(KeepKey) ?? 0), EndNamed(json.TextOf(DropKey))!.Value);

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { InputKey, Input },
            { KeepKey, Keep },
            { DropKey, Drop == DroppedEnd.First ? "first" : "last" },
        };
#endif
}
