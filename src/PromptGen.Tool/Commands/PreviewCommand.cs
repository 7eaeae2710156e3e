using System.CommandLine;
using PromptGen.Loading;
using PromptGen.Tool.Preview;

namespace PromptGen.Tool.Commands;

internal static class PreviewCommand
{
    public static Command Create()
    {
        var port = new Option<int>("--port")
        {
            Description = "The port to listen on, or 0 for any free one.",
            HelpName = "N",
            DefaultValueFactory = _ => 5177,
        };
        return new Command(
            "preview",
            Cli.Describe(
                "Serves a page, to this machine only, that shows exactly what the model gets.",
                "preview",
                "preview --port 8080"
            )
        )
        {
            port,
        }.Handle(
            async (line, cancellation) =>
            {
                if (line.GetValue(port) is < 0 or > ushort.MaxValue)
                    throw new ToolException(ExitCode.Usage, "--port must be from 0 to 65535.");

                using var prompts = new LivePrompts(Path.GetFullPath(Cli.RootOf(line)), () =>
                    new PromptLoader(Cli.Open(line), Cli.LoaderOptions(), tracesOrigins: true)
                );
                await PreviewServer.RunAsync(prompts, line.GetValue(port), cancellation);
                return ExitCode.Fine;
            }
        );
    }
}
