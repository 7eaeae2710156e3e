namespace PromptGen.Compiler.Text;

internal static class Limits
{
    public const int FileSize = 4 * 1024 * 1024;
    public const int Nesting = 64;
    public const int IncludeDepth = 32;
    public const int ExpandedSize = 16 * 1024 * 1024;

    /// <summary>Values in one front matter, with aliases expanded.</summary>
    public const int DataNodes = 100_000;

    /// <summary>Tags and stretches of text in one template, with includes expanded.</summary>
    public const int Statements = 500_000;

    /// <summary>Operators, filters or members in a row.</summary>
    public const int Chain = 200;
}
