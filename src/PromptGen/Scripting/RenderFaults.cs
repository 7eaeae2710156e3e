using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>Turns what went wrong in a template into an exception that names the prompt, the file and the line.</summary>
internal static class RenderFaults
{
    public static PromptException Explain(string promptId, string place, Exception cause) =>
        cause switch
        {
            TemplateFaultException { Input: { } input } own => new PromptInputException(
                promptId,
                input,
                "member",
                $"at {place}, {own.Problem}."
            ),
            TemplateFaultException own => Failure(promptId, place, own.Problem + ".", null),
            PromptInputException input => new PromptInputException(
                promptId,
                input.InputName,
                input.Rule,
                $"at {place}, {input.Problems[0]}"
            ),
            _ => Failure(promptId, place, cause.Message, cause),
        };

    public static PromptException Failure(string promptId, string place, string problem, Exception? cause) =>
        new(promptId, $"Prompt '{promptId}' failed at {place}: {problem}", cause);
}
