using System.CommandLine;
using PromptGen.Loading;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Preview;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Mcp;

internal static class McpCommand
{
    public static Command Create()
    {
        var environment = InputOptions.EnvironmentOption();
        return new Command(
            "mcp",
            Cli.Describe(
                "Serves the prompts over the Model Context Protocol, on standard input and output.",
                "mcp",
                "mcp --root src/MyApp/prompts --environment dev"
            )
        )
        {
            environment,
        }.Handle(
            async (line, cancellation) =>
            {
                // Standard output is the protocol's alone, whatever a library may print.
                Console.SetOut(Console.Error);
                var options = Cli.LoaderOptions(line.GetValue(environment));
                using var prompts = new LivePrompts(Path.GetFullPath(Cli.RootOf(line)), () =>
                    new PromptLoader(Cli.Open(line), options)
                );
                await PromptServer.RunAsync(prompts, cancellation);
                return ExitCode.Fine;
            }
        );
    }
}
