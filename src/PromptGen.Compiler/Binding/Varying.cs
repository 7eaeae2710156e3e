using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>What <c>input.vary</c> asks of a whole prompt.</summary>
internal static class Varying
{
    /// <summary>The inputs, and then the key by which those that vary are chosen, if any does.</summary>
    public static IEnumerable<PromptInput> WithKey(IReadOnlyList<PromptInput> inputs) =>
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

    /// <summary>Only a prompt's own inputs are chosen, so an include's varied input must get its value from one.</summary>
    public static IEnumerable<Problem> CheckIncludes(CompiledPrompt prompt) =>
        from use in prompt.Includes
        from declared in use.Target.Document.Inputs.Concat(use.Target.Document.Extras)
        where declared.Vary is not null && use.Node.Arguments.All(argument => argument.Name != declared.Name)
        where !prompt.Inputs.Any(input => input.Name == declared.Name && !input.Type.IsNullable)
        select Problems.WrongType(
            use.Node.PathSpan,
            $"'{use.Node.Path}' varies '{declared.Name}', and only a prompt's own inputs are varied. Declare and vary it in this prompt too, or pass it a value."
        );
}
