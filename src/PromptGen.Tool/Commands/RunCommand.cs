using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Tool.Running;
using PromptGen.Values;

namespace PromptGen.Tool.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var inputs = new InputOptions();
        var model = new Option<string?>("--model")
        {
            Description =
                "The model, in place of the file's. Its prefix chooses the service: openai/, anthropic/, gemini/, openrouter/ or ollama/.",
            HelpName = "MODEL",
        };
        var baseUrl = new Option<string?>("--base-url")
        {
            Description = "The service's address, in place of the provider's own.",
            HelpName = "URL",
        };
        var useCache = new Option<bool>("--cache") { Description = "Reuse the reply to an identical request." };
        var description = Cli.Describe(
            "Sends a prompt to a model, and prints the reply.\nPiped JSON gives the inputs; other piped text fills STDIN or the only required input.",
            "run support/triage --var ticket=\"I was charged twice\"",
            "run extract < cv.txt | promptgen run write-bio --model ollama/llama3.2"
        );
        return inputs
            .AddTo(new Command("run", description) { model, baseUrl, useCache })
            .Handle(
                async (line, cancellation) =>
                {
                    var prompt = inputs.Fill(line, takesPipe: true);
                    var name = line.GetValue(model) ?? prompt.Settings.Model;
                    var service = new ModelService(
                        name
                            ?? throw new ToolException(
                                ExitCode.Usage,
                                $"'{prompt.Info.Id}' names no model. Add 'model:' to the file, or give --model."
                            ),
                        line.GetValue(baseUrl)
                    );
                    var options = ChatOptionsBuilder.Merge(prompt, new ChatOptions { ModelId = service.Model });
                    if (await service.RehearseAsync(prompt, options) is { } note)
                        Terminal.Note(note);

                    var cache = line.GetValue(useCache) ? new ReplyCache(service, prompt.ToMessages(), options) : null;
                    if (cache?.Find() is { } known)
                    {
                        Console.Out.Write(known);
                        return ExitCode.Fine;
                    }

                    var reply = await AskAsync(service, prompt, options, cancellation);
                    cache?.Keep(reply);
                    return ExitCode.Fine;
                }
            );
    }

    /// <summary>Prints the reply, and returns all that was printed.</summary>
    private static async Task<string> AskAsync(
        ModelService service,
        Prompt prompt,
        ChatOptions options,
        CancellationToken cancellation
    )
    {
        var printed = new System.Text.StringBuilder();
        void Print(string text)
        {
            Console.Out.Write(text);
            printed.Append(text);
        }

        try
        {
            using var client = service.Connect();
            if (prompt is Prompt<JsonElement> typed)
                Print(
                    JsonPrinter.Print(
                        JsonValues.From((await client.RunAsync(typed, options, cancellation)).Value),
                        indent: 2
                    )
                );
            else
                await StreamAsync(service, client.RunStreamingAsync(prompt, options, cancellation), Print);
        }
        catch (PromptOutputException fault)
        {
            throw new ToolException(ExitCode.Service, $"{fault.Message} The reply was:\n{fault.RawReply}");
        }
        catch (Exception fault)
            when (fault is not (ToolException or PromptException) && !cancellation.IsCancellationRequested)
        {
            throw service.Explain(fault);
        }

        Print(printed.Length > 0 && printed[^1] == '\n' ? "" : "\n");
        return printed.ToString();
    }

    private static async Task StreamAsync(
        ModelService service,
        IAsyncEnumerable<ChatResponseUpdate> updates,
        Action<string> print
    )
    {
        var received = new List<ChatResponseUpdate>();
        await foreach (var update in updates)
        {
            received.Add(update);
            print(update.Text);
            foreach (var call in update.Contents.OfType<FunctionCallContent>())
                print(
                    JsonSerializer.Serialize(new { tool = call.Name, arguments = call.Arguments }, Terminal.JsonOptions)
                        + "\n"
                );
        }

        var response = received.ToChatResponse();
        if ((ResponseEnding.Stopped(response) ?? TextReply.Read(response.Text, out _)) is not { } fault)
            return;

        // On a terminal the message would otherwise run on from the reply's last words.
        if (response.Text.Length > 0)
            print("\n");
        var words = received.SelectMany(update => update.Contents).OfType<ErrorContent>().FirstOrDefault()?.Message;
        throw service.Failure($"The reply {fault.Predicate} {words}".TrimEnd());
    }
}
