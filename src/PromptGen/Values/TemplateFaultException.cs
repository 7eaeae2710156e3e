namespace PromptGen.Values;

/// <summary>A template cannot go on. The renderer adds the prompt and line, which only it knows.</summary>
internal sealed class TemplateFaultException(string problem, string? input = null)
    : PromptException(null, $"A prompt cannot be rendered: {problem}.")
{
    public string Problem { get; } = problem;

    /// <summary>The input at fault, if the caller's data is to blame.</summary>
    public string? Input { get; } = input;
}
