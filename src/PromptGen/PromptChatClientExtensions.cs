using System.ComponentModel;
using Microsoft.Extensions.AI;
using PromptGen.Requests;

namespace PromptGen;

/// <summary>Sends prompts through any <see cref="IChatClient"/>.</summary>
public static partial class PromptChatClientExtensions
{
    /// <summary>Sends the prompt's messages with its settings, and gives the client's own response, unchecked.</summary>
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

    /// <summary>Sends the prompt, and gives the text of a reply that finished, without the model's reasoning.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The reply was refused or cut off, or waits for a tool.</exception>
    public static Task<PromptResult<string>> RunTextAsync(
        this IChatClient client,
        Prompt prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new PromptRun(client, prompt, options).AskAsync(ReplyJudge.OfText, cancellationToken);

    /// <summary>Sends the prompt and reads the typed reply. An invalid reply is sent back once, with its error.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The model gave no answer, or its last reply was invalid.</exception>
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
    /// <exception cref="PromptOutputException">The model gave no answer, or its last reply was invalid.</exception>
    public static Task<PromptResult<TOutput>> RunAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        int retries,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => RunTypedAsync(client, prompt, retries, validate: null, options, cancellationToken);

    /// <summary>Sends the prompt and reads the typed reply, which must also pass a check of the caller's own.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="validate">Returns null for a good reply, or else what to tell the model.</param>
    /// <param name="retries">How often to ask again after an invalid reply.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    /// <exception cref="PromptOutputException">The model gave no answer, or its last reply was invalid.</exception>
    public static Task<PromptResult<TOutput>> RunAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        Func<TOutput, string?> validate,
        int retries = 1,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        RunTypedAsync(
            client,
            prompt,
            retries,
            validate ?? throw new ArgumentNullException(nameof(validate)),
            options,
            cancellationToken
        );

    /// <summary>Makes a second argument of <c>null</c> or <c>new()</c> mean the options, and not <c>validate</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Task<PromptResult<TOutput>> RunAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        ChatOptions? options
    ) => client.RunAsync(prompt, options, CancellationToken.None);

    /// <summary>Sends the prompt and gives the client's updates as they come, unchecked. For a typed reply, use <c>StreamAsync</c>.</summary>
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

    private static Task<PromptResult<TOutput>> RunTypedAsync<TOutput>(
        IChatClient client,
        Prompt<TOutput> prompt,
        int retries,
        Func<TOutput, string?>? validate,
        ChatOptions? options,
        CancellationToken cancellation
    ) => new PromptRun(client, prompt, options).AskAsync(JudgeOf(prompt, retries, validate), cancellation);

    private static ReplyJudge<TOutput> JudgeOf<TOutput>(
        Prompt<TOutput> prompt,
        int retries,
        Func<TOutput, string?>? validate
    ) =>
        retries >= 0
            ? new(prompt.Read, retries, validate)
            : throw new ArgumentOutOfRangeException(
                nameof(retries),
                retries,
                "The number of retries cannot be negative."
            );
}
