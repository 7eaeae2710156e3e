using System.CommandLine;
using PromptGen.Messages;
using PromptGen.Tool.Running;
using PromptGen.Values;

namespace PromptGen.Tool.Commands;

internal static class RenderCommand
{
    public static Command Create()
    {
        var (inputs, format) = (new InputOptions(), Cli.Format("text", "json"));
        var description = Cli.Describe(
            "Prints what the model would get.",
            "render chat/system --var role=tutor --var personality=patient",
            "render support/triage --input ticket.json --format json"
        );
        return inputs
            .AddTo(new Command("render", description) { format })
            .Handle(line =>
            {
                var prompt = inputs.Fill(line, takesPipe: false);
                if (line.GetValue(format) == "text")
                {
                    Console.Out.Write(prompt.Render());
                    return ExitCode.Fine;
                }

                var messages = prompt
                    .ToMessages()
                    .Select(message =>
                        (object?)
                            RecordValue.Of([
                                new("role", message.Role.Value),
                                new("text", message.Text),
                                new(
                                    "media",
                                    message.Contents.Select(MediaContent.AddressOf).OfType<object?>().ToList()
                                ),
                            ])
                    );
                Terminal.Line(JsonPrinter.Print(RecordValue.Of([new("messages", messages.ToList())]), indent: 2));
                return ExitCode.Fine;
            });
    }
}
