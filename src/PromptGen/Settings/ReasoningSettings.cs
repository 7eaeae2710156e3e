using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Settings;

/// <summary>
/// Puts reasoning settings into <see cref="ChatOptions.Reasoning"/>. What that cannot express is passed on unchanged, never
/// rounded to a level that it has. A descriptor of version 1 holds these settings as the file spelled them.
/// </summary>
internal static class ReasoningSettings
{
    public const string PassedOnEffort = "reasoning_effort";
    public const string PassedOnOutput = "reasoning_output";
    private const string Block = "reasoning";

    public static bool Covers(string name) => LooseName.OfWord(name) is Block or "reasoningeffort" or "reasoningoutput";

    public static void Apply(ChatOptions options, string name, JsonElement value)
    {
        switch (LooseName.OfWord(name), value.ValueKind)
        {
            case ("reasoningeffort", _) or (Block, JsonValueKind.String):
                SetEffort(options, value);
                break;
            case ("reasoningoutput", _):
                SetOutput(options, value);
                break;
            case (Block, JsonValueKind.Object):
                ApplyBlock(options, value);
                break;
            default:
                options.PassOn(name, value);
                break;
        }
    }

    /// <summary>Fills in what the caller left open, and withdraws what the file passed on for a member that the caller set.</summary>
    public static void Merge(ChatOptions merged, ChatOptions file)
    {
        if (merged.Reasoning?.Effort is not null)
            file.AdditionalProperties?.Remove(PassedOnEffort);
        if (merged.Reasoning?.Output is not null)
            file.AdditionalProperties?.Remove(PassedOnOutput);

        if (file.Reasoning is not { } own)
            return;

        merged.Reasoning ??= new ReasoningOptions();
        merged.Reasoning.Effort ??= own.Effort;
        merged.Reasoning.Output ??= own.Output;
    }

    private static void ApplyBlock(ChatOptions options, JsonElement block)
    {
        if (block.Find("effort") is { ValueKind: not JsonValueKind.Null } effort)
            SetEffort(options, effort);
        if (block.Find("output") is { ValueKind: not JsonValueKind.Null } output)
            SetOutput(options, output);

        var others = block.EnumerateObject().Where(member => member.Name is not ("effort" or "output")).ToList();
        if (others.Count > 0)
            options.PassOn(Block, JsonElement.Parse($"{{{string.Join(",", others)}}}"));
    }

    private static void SetEffort(ChatOptions options, JsonElement value)
    {
        ReasoningEffort? effort = WordOf(value) switch
        {
            "none" => ReasoningEffort.None,
            "low" => ReasoningEffort.Low,
            "medium" => ReasoningEffort.Medium,
            "high" => ReasoningEffort.High,
            "xhigh" or "extrahigh" => ReasoningEffort.ExtraHigh,
            _ => null,
        };
        options.Reasoning = Of(effort, options.Reasoning?.Output);
        options.AdditionalProperties?.Remove(PassedOnEffort);
        if (effort is null)
            options.PassOn(PassedOnEffort, value);
    }

    private static void SetOutput(ChatOptions options, JsonElement value)
    {
        ReasoningOutput? output = WordOf(value) switch
        {
            "none" => ReasoningOutput.None,
            "summary" => ReasoningOutput.Summary,
            "full" => ReasoningOutput.Full,
            _ => null,
        };
        options.Reasoning = Of(options.Reasoning?.Effort, output);
        options.AdditionalProperties?.Remove(PassedOnOutput);
        if (output is null)
            options.PassOn(PassedOnOutput, value);
    }

    // Anthropic's client turns thinking on for any ReasoningOptions, even an empty one.
    private static ReasoningOptions? Of(ReasoningEffort? effort, ReasoningOutput? output) =>
        effort is null && output is null ? null : new ReasoningOptions { Effort = effort, Output = output };

    private static string? WordOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? LooseName.OfWord(value.Text()) : null;
}
