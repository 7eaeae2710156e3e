using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Tool.Describing;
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
                    NoteContext(prompt);
                    return ExitCode.Fine;
                }

                List<KeyValuePair<string, object?>> members =
                [
                    new("messages", prompt.ToMessages().Select(ToJson).ToList()),
                ];
                if (prompt.GetBudget() is { } budget)
                    members.Add(
                        new("budget", JsonValues.From(JsonSerializer.SerializeToElement(budget, Terminal.JsonOptions)))
                    );

                Terminal.Line(JsonPrinter.Print(RecordValue.Of(members), indent: 2));
                return ExitCode.Fine;
            });
    }

    public static object? ToJson(ChatMessage message)
    {
        List<KeyValuePair<string, object?>> members =
        [
            new("role", message.Role.Value),
            new("text", message.Text),
            new("media", message.Contents.Select(MediaContent.AddressOf).OfType<object?>().ToList()),
        ];
        if (message.Contents.OfType<FunctionCallContent>().Select(ToJson).ToList() is [_, ..] calls)
            members.Add(new("calls", calls));
        if (message.Contents.OfType<FunctionResultContent>().Select(ToJson).ToList() is [_, ..] results)
            members.Add(new("results", results));
        if (CachedPrefix.EndIn(message) is { } end)
            members.Add(new("cacheEnd", end));

        return RecordValue.Of([.. members]);
    }

    private static void NoteContext(Prompt prompt)
    {
        if (prompt.Settings.CacheLife is not null)
            CachedPrefix
                .Describe(prompt.ToMessages())
                .DefaultIfEmpty("Nothing is cached, because the prompt starts with a per-call value.")
                .ToList()
                .ForEach(Terminal.Note);
        if (prompt.GetBudget() is not { } budget)
            return;

        var dropped = budget
            .Dropped.Where(input => input.Value > 0)
            .Select(input => $" '{input.Key}' lost {input.Value}.");
        Terminal.Note(
            $"The request has {budget.Tokens} of {budget.MaxTokens} tokens, in {Tokens.Encoding}.{string.Concat(dropped)}"
        );
    }

    private static object? ToJson(FunctionCallContent call) =>
        RecordValue.Of([
            new("id", call.CallId),
            new("name", call.Name),
            new("arguments", JsonValues.From(JsonSerializer.SerializeToElement(call.Arguments, Terminal.JsonOptions))),
        ]);

    private static object? ToJson(FunctionResultContent result) =>
        RecordValue.Of([new("id", result.CallId), new("text", result.Result?.ToString())]);
}
