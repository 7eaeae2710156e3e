using System.CommandLine;
using System.Text;
using PromptGen.Compiler.Formats;
using PromptGen.Loading.Files;
using PromptGen.Tool.Importing;

namespace PromptGen.Tool.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A HandyLLM, Promptdown or prompt-parser file." };
        var target = new Option<string?>("--out")
        {
            Description = "The new .md or .txt file to write. [default: print it]",
            HelpName = "PATH",
        };
        var description = Cli.Describe(
            "Prints or writes the native form of a HandyLLM, Promptdown or prompt-parser file.",
            "import chat.hprompt",
            "import old/triage.prompt.md --out prompts/support/triage.md"
        );
        return new Command("import", description) { file, target }.Handle(line =>
            Run(line.GetRequiredValue(file), line.GetValue(target))
        );
    }

    private static ExitCode Run(string file, string? target)
    {
        if (target is not null && new PromptPath(Path.GetFileName(target)).Format != NativeFormat.Instance)
            throw new ToolException(
                ExitCode.Usage,
                $"'{target}' would not be read as a native file. End its name in .md or .txt."
            );
        if (!File.Exists(file))
            throw new ToolException(ExitCode.Prompts, $"There is no file '{file}'.");

        var (text, notes) = Importer.Import(Disk.Read("", file, syntax: null));
        if (target is null)
            Console.Out.Write(text);
        else
            WriteNew(target, text);

        foreach (var note in notes)
            Terminal.Note($"{file}: {note}");
        return ExitCode.Fine;
    }

    private static void WriteNew(string path, string text)
    {
        if (Path.Exists(path))
            throw new ToolException(
                ExitCode.Prompts,
                $"Nothing was written, because '{path}' exists. Give another path."
            );

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var stream = new FileStream(path, FileMode.CreateNew))
            stream.Write(Encoding.UTF8.GetBytes(text));
        Terminal.Line($"Wrote {path}");
    }
}
