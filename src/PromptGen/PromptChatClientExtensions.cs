using Microsoft.Extensions.AI;
using PromptGen.Requests;

namespace PromptGen;

/// <summary>Sends prompts through any <see cref="IChatClient"/>.</summary>
public static class PromptChatClientExtensions
{
    /// <summary>Sends the prompt's messages with its settings.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static Task<ChatResponse> RunAsync(
        this IChatClient client,
        Prompt prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new PromptRun(client, prompt, options).SendAsync(cancellationToken);

    /// <summary>Sends the prompt and reads the typed reply. An invalid reply is sent back once, with its error.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The model refused, or its last reply was invalid.</exception>
    public static Task<PromptResult<TOutput>> RunAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => client.RunAsync(prompt, 1, options, cancellationToken);

    /// <summary>Sends the prompt and reads the typed reply. An invalid reply is sent back with its error.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="retries">How often to ask again after an invalid reply. Failed requests are the client's to retry.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The model refused, or its last reply was invalid.</exception>
    public static Task<PromptResult<TOutput>> RunAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        int retries,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        if (retries < 0)
            throw new ArgumentOutOfRangeException(
                nameof(retries),
                retries,
                "The number of retries cannot be negative."
            );

        return new PromptRun(client, prompt, options).SendAsync(prompt.ParseOutput, retries, cancellationToken);
    }

    /// <summary>Sends the prompt and streams the reply. Nothing is validated: give the joined text to <see cref="Prompt{TOutput}.ParseOutput"/>.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static IAsyncEnumerable<ChatResponseUpdate> RunStreamingAsync(
        this IChatClient client,
        Prompt prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new PromptRun(client, prompt, options).StreamAsync(cancellationToken);
}
