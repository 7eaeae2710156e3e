using System.CommandLine;
using System.Text;
using PromptGen.Tool;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Lsp;
using PromptGen.Tool.Mcp;
using PromptGen.Tool.Testing;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var root = new Command(
    "promptgen",
    Cli.Describe(
        "Checks, renders, runs, previews and refactors prompt files.",
        "init",
        "render chat/system --var role=tutor --var personality=patient",
        "preview"
    )
)
{
    Cli.Root,
    Cli.Syntax,
    Cli.Project,
    Cli.NoProject,
    new System.CommandLine.Help.HelpOption(),
    new VersionOption(),
    InitCommand.Create(),
    CheckCommand.Create(),
    DescribeCommands.List(),
    DescribeCommands.Show(),
    RenderCommand.Create(),
    RunCommand.Create(),
    TestCommand.Create(),
    ExtractCommand.Create(),
    RenameCommands.Rename(),
    RenameCommands.RenameInput(),
    LockCommands.Lock(),
    LockCommands.Diff(),
    ImportCommand.Create(),
    PreviewCommand.Create(),
    LspCommand.Create(),
    McpCommand.Create(),
};

// Values may start with '@', which must not be read as the name of a response file.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

// A command's examples belong to its own help, not to the list of commands.
foreach (var other in root.Subcommands.Where(command => command != parsed.CommandResult.Command))
    other.Description = other.Description?.Split('\n')[0];

// After Ctrl+C, a test run still sorts its recordings and writes its reports.
var grace = TimeSpan.FromSeconds(parsed.CommandResult.Command.Name == "test" ? 60 : 2);
if (parsed.Action is not System.CommandLine.Invocation.ParseErrorAction)
    return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = grace });

foreach (var error in parsed.Errors)
    Terminal.Error(error.Message);
Terminal.Note(
    $"Run 'promptgen {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help' for usage."
);
return (int)ExitCode.Usage;
