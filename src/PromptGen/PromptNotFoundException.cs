namespace PromptGen;

/// <summary>No prompt file serves the id or route value asked for.</summary>
public sealed class PromptNotFoundException : PromptException
{
    internal PromptNotFoundException(string promptId, string message)
        : base(promptId, message) { }
}
