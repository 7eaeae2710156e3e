using PromptGen.Requests;

namespace PromptGen;

/// <summary>Shows what <c>input.vary</c> has chosen, for a prompt whose class is not known.</summary>
public static class PromptVariantExtensions
{
    /// <summary>The value of each varied input, chosen or given, with both as the file spells them.</summary>
    public static IReadOnlyDictionary<string, string> GetVariants(this Prompt prompt) =>
        Variants
            .ChosenFor(prompt ?? throw new ArgumentNullException(nameof(prompt)))
            .ToDictionary(one => one.Variants.Input, one => one.Value);
}
