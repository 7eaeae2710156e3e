using System.CommandLine;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Commands;

internal static class LockCommands
{
    private static readonly (Impact Impact, string Key, string Heading)[] Groups =
    [
        (Impact.Breaking, "breaking", "Breaking"),
        (Impact.Compatible, "compatible", "Compatible"),
        (Impact.Wording, "wording", "Wording only"),
    ];

    public static Command Lock() =>
        new Command(
            "lock",
            Cli.Describe($"Records each prompt's contract in {LockFile.Name}, beside the prompt folder.", "lock")
        ).Handle(line =>
        {
            var path = Path.Combine(FolderOf(line), LockFile.Name);
            WholeFile.Write(path, LockFile.Write(Current(line)));
            Terminal.Note($"Wrote {Path.GetRelativePath(".", path)}.");
            return ExitCode.Fine;
        });

    public static Command Diff()
    {
        var format = Cli.Format("text", "json", "markdown");
        return new Command(
            "diff",
            Cli.Describe(
                $"Reports what has changed since {LockFile.Name}, and exits with 1 if that breaks callers.",
                "diff",
                "diff --format markdown > comment.md"
            )
        )
        {
            format,
        }.Handle(line =>
        {
            var file = ReadBeside(line)
                ?? throw new ToolException(
                    ExitCode.Prompts,
                    $"There is no {LockFile.Name} in '{FolderOf(line)}'. Write one with 'promptgen lock'."
                );
            var changes = ContractDiff.Between(Parse(file), Current(line)).ToLookup(change => change.Impact);
            if (line.GetValue(format) == "json")
                Terminal.Json(
                    Groups.ToDictionary(
                        group => group.Key,
                        group =>
                            changes[group.Impact].Select(change => new { id = change.Id, change = change.Description })
                    )
                );
            else
                Print(changes, isMarkdown: line.GetValue(format) == "markdown");
            return changes[Impact.Breaking].Any() ? ExitCode.Prompts : ExitCode.Fine;
        });
    }

    public static SourceFile? ReadBeside(ParseResult line)
    {
        var file = File.Exists(Path.Combine(FolderOf(line), LockFile.Name))
            ? Disk.Read(FolderOf(line), LockFile.Name, null)
            : null;
        return file?.FaultCause is { } cause
            ? throw new ToolException(ExitCode.Prompts, $"{LockFile.Name} cannot be read. {cause}")
            : file;
    }

    private static string FolderOf(ParseResult line) =>
        Path.GetDirectoryName(Path.GetFullPath(Cli.RootOf(line))) ?? ".";

    private static DataMap Parse(SourceFile file)
    {
        try
        {
            return LockFile.Read(file);
        }
        catch (ProblemException fault)
        {
            throw new ToolException(ExitCode.Prompts, fault.Problem.ToString());
        }
    }

    private static DataMap Current(ParseResult line)
    {
        var folder = Cli.Open(line);
        var (library, problems) = folder.Check(folder.Project.Options);
        Terminal.Problems(problems.FindAll(problem => problem.Rule == Rule.LeftOut), asResult: false);
        return problems.Exists(problem => problem.Rule.IsError)
            ? throw new PromptLoadException(null, problems.Where(problem => problem.Rule != Rule.LeftOut))
            : LockFile.Contracts(library.Prompts.Select(prompt => prompt.Prompt), library.Routes);
    }

    private static void Print(ILookup<Impact, Change> changes, bool isMarkdown)
    {
        var sections = Groups
            .Where(group => changes[group.Impact].Any())
            .Select(group =>
                isMarkdown
                    ? $"### {group.Heading}\n"
                        + string.Concat(
                            changes[group.Impact]
                                .Select(change => $"\n- `{change.Id}`: {change.Description.Replace('\'', '`')}")
                        )
                    : $"{group.Heading}:"
                        + string.Concat(
                            changes[group.Impact].Select(change => $"\n  {change.Id}: {change.Description}")
                        )
            );
        Terminal.Line(string.Join("\n\n", sections.DefaultIfEmpty("No prompt has changed.")));
    }
}
