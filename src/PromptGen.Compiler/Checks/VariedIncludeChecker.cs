using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;

namespace PromptGen.Compiler.Checks;

/// <summary>Only a prompt's own inputs are chosen, so an include's varied input must get its value from one.</summary>
internal static class VariedIncludeChecker
{
    public static IEnumerable<Problem> Check(CompiledPrompt prompt) =>
        from use in prompt.Includes
        from declared in use.Target.Document.Inputs.Concat(use.Target.Document.Extras)
        where declared.Vary is not null && use.Node.Arguments.All(argument => argument.Name != declared.Name)
        where !prompt.Inputs.Any(input => input.Name == declared.Name && !input.Type.IsNullable)
        select Problems.WrongType(
            use.Node.PathSpan,
            $"'{use.Node.Path}' varies '{declared.Name}', and only a prompt's own inputs are varied. Declare and vary it in this prompt too, or pass it a value."
        );
}
