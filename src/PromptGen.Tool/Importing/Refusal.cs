using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Importing;

internal static class Refusal
{
    public static ToolException Of(SourceFile file, string cause) =>
        new(ExitCode.Prompts, $"'{file.FullPath}' was not imported. {cause}");

    public static ToolException At(Span at, string cause) => Of(at.File, $"Line {at.ToPlace().Line + 1}: {cause}");
}
