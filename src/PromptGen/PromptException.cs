namespace PromptGen;

/// <summary>A prompt could not be loaded, rendered or run. The base of every PromptGen exception.</summary>
public class PromptException : Exception
{
    internal PromptException(string? promptId, string message, Exception? cause = null)
        : base(message, cause) => PromptId = promptId;

    /// <summary>The id of the prompt at fault, where there is just one.</summary>
    public string? PromptId { get; }
}
