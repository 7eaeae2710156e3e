namespace PromptGen.Generator.Pipeline;

/// <summary>The names under which the costly steps can be tracked.</summary>
internal static class Steps
{
    public const string Parse = nameof(Parse);
    public const string Bind = nameof(Bind);
    public const string Emit = nameof(Emit);
    public const string Library = nameof(Library);
}
