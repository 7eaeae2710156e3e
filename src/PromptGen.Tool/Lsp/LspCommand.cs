using System.CommandLine;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Lsp.Files;

namespace PromptGen.Tool.Lsp;

internal static class LspCommand
{
    public static Command Create() =>
        new Command(
            "lsp",
            Cli.Describe(
                "Runs the language server for prompt files, on standard input and output.",
                "lsp",
                "lsp --root src/MyApp/templates"
            )
        )
        {
            new Option<bool>("--stdio") { Description = "Changes nothing. Some editors always pass it." },
        }.Handle(
            (line, cancellation) =>
            {
                var root = line.GetValue(Cli.Root) is null ? null : Path.GetFullPath(Cli.ExistingRootOf(line));
                var workspace = new Workspace(
                    new RootSource(root, line.GetValue(Cli.Syntax), folder => Cli.ProjectOf(line, folder))
                )
                {
                    ChosenProject = line.GetValue(Cli.Project),
                };
                return LanguageServer.RunAsync(
                    workspace,
                    Console.OpenStandardInput(),
                    Console.OpenStandardOutput(),
                    cancellation
                );
            }
        );
}
