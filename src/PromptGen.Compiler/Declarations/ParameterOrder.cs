using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Puts a prompt's inputs in the order of its parameters.</summary>
internal static class ParameterOrder
{
    public static IReadOnlyList<PromptInput> Of(IReadOnlyList<PromptInput> inputs) =>
        [.. WithVaryKey(inputs).OrderBy(input => input.Group)];

    /// <summary>The inputs, and then the key by which those that vary are chosen, if any does.</summary>
    private static IEnumerable<PromptInput> WithVaryKey(IReadOnlyList<PromptInput> inputs) =>
        inputs.FirstOrDefault(input => input.Variants is not null) is not { } varied
            ? inputs
            : inputs.Append(
                new PromptInput(SpecialInput.VaryBy, varied.Span, PromptType.String with { IsNullable = true })
                {
                    IsOptional = true,
                    IsUndeclared = true,
                    Description =
                        "Chooses the varied inputs that are not given: the same key, such as a user's id, always gets the same ones. Without it, chance chooses.",
                }
            );
}
