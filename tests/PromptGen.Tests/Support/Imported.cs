using System.Reflection;
using PromptGen.Compiler.Text;

namespace PromptGen.Tests.Support;

/// <summary>What <c>promptgen import</c> makes of a text. It runs in this process, which is quick enough for thousands of files.</summary>
/// <param name="Text">The native file, or null if it was refused.</param>
/// <param name="Notes">What is listed, or the cause of the refusal.</param>
internal sealed record Imported(string Text, string Notes)
{
    // The tests cannot reference the tool, which brings a Roslyn of its own.
    private static readonly Func<SourceFile, (string, List<string>)> Import = Assembly
        .LoadFrom(Shell.ToolPath)
        .GetType("PromptGen.Tool.Importing.Importer", throwOnError: true)
        .GetMethod("Import")
        .CreateDelegate<Func<SourceFile, (string, List<string>)>>();

    public static Imported From(string text, string name)
    {
        try
        {
            var (native, notes) = Import(new SourceFile(name, name, text));
            return new Imported(native, string.Join('\n', notes));
        }
        catch (Exception fault) when (fault.GetType().Name == "ToolException")
        {
            return new Imported(null, fault.Message);
        }
    }

    /// <summary>The messages of the native file, which must have no warning either.</summary>
    public string Messages(string inputs = "{}")
    {
        Assert.True(Text is not null, Notes);
        var file = new CheckedFile(Text);
        Assert.Equal("", file.Problems);
        return file.Messages(inputs);
    }
}
