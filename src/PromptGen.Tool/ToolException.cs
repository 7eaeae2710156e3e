namespace PromptGen.Tool;

internal enum ExitCode
{
    Fine = 0,

    /// <summary>The prompts or the inputs are at fault.</summary>
    Prompts = 1,
    Usage = 2,
    Service = 3,
}

/// <summary>Ends a command with a message for the user.</summary>
internal sealed class ToolException(ExitCode code, string message) : Exception(message)
{
    public ExitCode Code { get; } = code;
}
