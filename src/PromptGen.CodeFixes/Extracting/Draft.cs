namespace PromptGen.CodeFixes.Extracting;

/// <summary>An input of the new prompt, with the C# that the call passes for it.</summary>
internal sealed record DraftInput(string Name, string Type, string Argument)
{
    public bool IsOptional { get; set; }
}

/// <summary>A place where the new prompt prints an input, or a member of one.</summary>
internal sealed record Placeholder(string Path, string? Format = null, int Width = 0) : StringPart;

/// <summary>The new prompt, before a syntax has been chosen for it.</summary>
internal sealed class Draft
{
    /// <summary>Text and placeholders.</summary>
    public List<StringPart> Parts { get; } = [];

    /// <summary>In the order in which C# works their values out.</summary>
    public List<DraftInput> Inputs { get; } = [];

    /// <summary>What the user should know of the result.</summary>
    public List<string> Notes { get; } = [];
}
