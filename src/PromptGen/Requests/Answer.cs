using System.Text.Json;
using Microsoft.Extensions.AI;

namespace PromptGen.Requests;

/// <summary>A finished reply, for a caller that does not know the prompt's class. It has one of the two.</summary>
/// <param name="Json">A typed reply, checked and in the file's spelling.</param>
/// <param name="Text">A reply in free text.</param>
internal sealed record Answer(JsonElement? Json, string? Text)
{
    /// <summary>Renders at once, so that a fault of the prompt is thrown here, and one of the model or its service by the task.</summary>
    public static Task<Answer> GetAsync(
        IChatClient client,
        Prompt prompt,
        ChatOptions? options,
        CancellationToken cancellation
    )
    {
        var run = new PromptRun(client, prompt, options);
        return prompt.Output is null ? TextAsync(run, cancellation) : JsonAsync(run, cancellation);
    }

    private static async Task<Answer> TextAsync(PromptRun run, CancellationToken cancellation) =>
        new(null, (await run.AskAsync(ReplyJudge.OfText, cancellation).ConfigureAwait(false)).Value);

    private static async Task<Answer> JsonAsync(PromptRun run, CancellationToken cancellation) =>
        new((await run.AskAsync(ReplyJudge.OfJson(run.Prompt), cancellation).ConfigureAwait(false)).Value, null);
}
