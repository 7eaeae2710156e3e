namespace PromptGen;

/// <summary>A model's reply does not match the prompt's output schema.</summary>
public sealed class PromptOutputException : PromptException
{
    internal PromptOutputException(string promptId, string path, string problem, string reply)
        : base(promptId, $"The reply to prompt '{promptId}' is not valid at {path}: {problem}.")
    {
        Path = path;
        Problem = problem;
        RawReply = reply;
    }

    /// <summary>The JSON path of the first fault: <c>$.items[2].status</c>.</summary>
    public string Path { get; }

    /// <summary>The reply as the model gave it.</summary>
    public string RawReply { get; }

    internal string Problem { get; }
}
