using System.CommandLine;
using PromptGen.Tool.Renaming;

namespace PromptGen.Tool.Commands;

internal static class RenameCommands
{
    public static Command Rename()
    {
        var (id, newId) = (
            new Argument<string>("ID")
            {
                Description = "A prompt, a route, a folder or a route value's folder, from the root.",
            },
            new Argument<string>("NEW_ID") { Description = "What it becomes." }
        );
        var description = Cli.Describe(
            "Moves or renames prompts, and changes their includes and C# callers to match.",
            "rename chat/system chat/persona",
            "rename \"question/[type]/basic\" \"question/[type]/simple\" --dry-run"
        );
        return Handle(new Command("rename", description) { id, newId }, (line, plan) =>
            PromptMover.Plan(plan, line.GetRequiredValue(id), line.GetRequiredValue(newId))
        );
    }

    public static Command RenameInput()
    {
        var (id, old, name) = (
            new Argument<string>("ID") { Description = "A prompt, a route or a partial." },
            new Argument<string>("OLD") { Description = "The input." },
            new Argument<string>("NEW") { Description = "Its new name." }
        );
        var description = Cli.Describe(
            "Renames an input in front matter, template, includes and C# callers.",
            "rename-input chat/system role job_title"
        );
        return Handle(new Command("rename-input", description) { id, old, name }, (line, plan) =>
            InputRenamer.Plan(plan, line.GetRequiredValue(id), line.GetRequiredValue(old), line.GetRequiredValue(name))
        );
    }

    private static Command Handle(Command command, Action<ParseResult, RenamePlan> fill)
    {
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the diff, and change nothing." };
        var solution = new Option<string?>("--solution")
        {
            Description = "The solution or project whose C# to change. [default: the nearest above the prompt folder]",
            HelpName = "FILE",
        };
        command.Add(dryRun);
        command.Add(solution);
        return command.Handle(
            async (line, cancellation) =>
            {
                var root = Path.GetFullPath(Cli.ExistingRootOf(line));
                var plan = new RenamePlan(new RenameScope(root, line.GetValue(Cli.Syntax), Cli.Open(line).Project));
                fill(line, plan);
                var left = await SolutionUpdater.AddCallersAsync(
                    plan,
                    new NameMap(plan),
                    line.GetValue(solution) ?? line.GetValue(Cli.Project),
                    cancellation
                );
                if (line.GetValue(dryRun))
                    Console.Out.Write(plan.Changes.Diff());
                else
                    ChangeWriter.Apply(plan).ForEach(Report);

                left.ForEach(mention => Terminal.Note(mention.Warning));
                return ExitCode.Fine;
            }
        );
    }

    private static void Report(FileChange change) =>
        Terminal.Line(
            change.IsMoved
                ? $"moved {Terminal.Shown(change.From)} -> {Terminal.Shown(change.To)}"
                : $"changed {Terminal.Shown(change.To)}"
        );
}
