using PromptGen.Requests;

namespace PromptGen.Tool.Running;

/// <summary>An application passes over an environment that a prompt does not have. On a command line, it may be a typo.</summary>
internal static class EnvironmentNotes
{
    public static void Write(IEnumerable<Prompt> prompts, string[]? asked)
    {
        var applied = prompts.SelectMany(prompt => prompt.Settings.Environments);
        foreach (var name in (asked ?? []).Where(name => !applied.Contains(name, StringComparer.OrdinalIgnoreCase)))
            Terminal.Note($"note: --environment {name} changes nothing, because no prompt of this run has it.");
    }
}
