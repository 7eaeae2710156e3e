namespace PromptGen.ToolHook;

/// <summary>One command line. It crosses the pipe as a line of JSON, as its result does.</summary>
public sealed record ToolCall(string Folder, string[] Arguments, Dictionary<string, string> Variables)
{
    /// <summary>The variable that names the pipe.</summary>
    public const string PipeVariable = "PROMPTGEN_TEST_PIPE";
}

public sealed record ToolResult(int Code, string Output, string Error);
