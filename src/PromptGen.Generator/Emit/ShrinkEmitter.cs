using PromptGen.Compiler.Model;

namespace PromptGen.Generator.Emit;

/// <summary>Writes what lets a budget make a copy of a prompt with shorter inputs.</summary>
internal static class ShrinkEmitter
{
    private const string Interface = CodeStyle.Services + "IShrinkable";

    /// <summary>What follows the prompt's base class.</summary>
    public static string InterfacesOf(CompiledPrompt prompt) =>
        prompt.Inputs.Any(input => Shrinks(prompt, input)) ? ", " + Interface : "";

    public static bool Shrinks(CompiledPrompt prompt, PromptInput input) =>
        !prompt.HasErrors && prompt.Budget?.Shrinks(input.Name) == true;

    // The member is explicit, so that every name stays free for an input.
    public static void Write(CodeWriter code, CompiledPrompt prompt)
    {
        if (!prompt.Inputs.Any(input => Shrinks(prompt, input)))
            return;

        code.Gap();
        code.Block($"global::PromptGen.Prompt {Interface}.Shrink({CodeStyle.Services}PromptCut cut)", () =>
        {
            code.Line($"var copy = ({prompt.Path.ClassName})base.MemberwiseClone();");
            foreach (
                var (input, index) in prompt
                    .Inputs.Select((input, index) => (input, index))
                    .Where(one => Shrinks(prompt, one.input))
            )
                code.Line($"copy.{input.Property} = cut.Of({index}, this.{input.Property});");

            code.Line("return copy;");
        });
    }
}
