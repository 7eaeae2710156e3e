using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Replies;

namespace PromptGen.Requests;

/// <summary>A finished reply, for a caller that does not know the prompt's class. It has one of the two.</summary>
/// <param name="Json">A typed reply, checked and in the file's spelling.</param>
/// <param name="Text">A reply in free text.</param>
internal sealed record Answer(JsonElement? Json, string? Text)
{
    private const int Retries = 1;

    /// <summary>Renders at once, so that a fault of the prompt is thrown here, and one of the model or its service by the task.</summary>
    public static Task<Answer> GetAsync(
        IChatClient client,
        Prompt prompt,
        ChatOptions? options,
        CancellationToken cancellation
    )
    {
        var run = new PromptRun(client, prompt, options);
        return prompt.Info.OutputSchema is null
            ? TextAsync(run, prompt, cancellation)
            : JsonAsync(run, prompt, cancellation);
    }

    /// <summary>The answer in a response of free text. Whoever gets only that could not tell that it was cut off or refused.</summary>
    /// <exception cref="PromptOutputException">The response ended badly.</exception>
    public static string TextOf(Prompt prompt, ChatResponse response)
    {
        var reply = ResponseEnding.TextOf(response);
        var unclosed = OpeningReasoning.Remove(reply, out var text);
        return (ResponseEnding.FaultOf(response) ?? unclosed) is { } fault
            ? throw new PromptOutputException(prompt.Info.Id, fault, reply)
            : text;
    }

    private static async Task<Answer> TextAsync(PromptRun run, Prompt prompt, CancellationToken cancellation) =>
        new(null, TextOf(prompt, await run.SendAsync(cancellation).ConfigureAwait(false)));

    private static async Task<Answer> JsonAsync(PromptRun run, Prompt prompt, CancellationToken cancellation)
    {
        var exchange = new TypedExchange<JsonElement>(prompt, prompt.ReadAsJson, Retries, validate: null);
        var result = await run.SendAsync(exchange, cancellation).ConfigureAwait(false);
        return new Answer(result.Value, null);
    }
}
