using System.ComponentModel;
using Microsoft.Extensions.AI;
using PromptGen.Requests;

namespace PromptGen;

public static partial class PromptChatClientExtensions
{
    /// <summary>Streams the typed reply as partial values that only grow, and then gives the checked result.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, TPartial> StreamAsync<TOutput, TPartial>(
        this IChatClient client,
        Prompt<TOutput, TPartial> prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => client.StreamAsync(prompt, ReplyJudge.UsualRetries, options, cancellationToken);

    /// <summary>Streams the typed reply as partial values that only grow, and then gives the checked result.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="retries">How often to ask again after an invalid reply of which nothing has been shown.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, TPartial> StreamAsync<TOutput, TPartial>(
        this IChatClient client,
        Prompt<TOutput, TPartial> prompt,
        int retries,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            new PromptRun(client, prompt, options),
            JudgeOf(prompt, retries, validate: null),
            prompt.ReadPartial,
            cancellationToken
        );

    /// <summary>Streams the typed reply as partial values that only grow, and then gives the checked result.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="validate">Returns null for a good reply, or else what to tell the model.</param>
    /// <param name="retries">How often to ask again after an invalid reply of which nothing has been shown.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, TPartial> StreamAsync<TOutput, TPartial>(
        this IChatClient client,
        Prompt<TOutput, TPartial> prompt,
        Func<TOutput, string?> validate,
        int retries = 1,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            new PromptRun(client, prompt, options),
            JudgeOf(prompt, retries, validate ?? throw new ArgumentNullException(nameof(validate))),
            prompt.ReadPartial,
            cancellationToken
        );

    /// <summary>Makes a second argument of <c>null</c> or <c>new()</c> mean the options, and not <c>validate</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamingResult<TOutput, TPartial> StreamAsync<TOutput, TPartial>(
        this IChatClient client,
        Prompt<TOutput, TPartial> prompt,
        ChatOptions? options
    ) => client.StreamAsync(prompt, options, CancellationToken.None);

    /// <summary>Streams the typed reply of a prompt whose class is not known, such as a route's. Its partial values are read by name.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, PartialValue> StreamAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => client.StreamAsync(prompt, ReplyJudge.UsualRetries, options, cancellationToken);

    /// <summary>Streams the typed reply of a prompt whose class is not known, such as a route's. Its partial values are read by name.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="retries">How often to ask again after an invalid reply of which nothing has been shown.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, PartialValue> StreamAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        int retries,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            new PromptRun(client, prompt, options),
            JudgeOf(prompt, retries, validate: null),
            partial => partial,
            cancellationToken
        );

    /// <summary>Streams the typed reply of a prompt whose class is not known, such as a route's. Its partial values are read by name.</summary>
    /// <param name="client">The client to send with.</param>
    /// <param name="prompt">The prompt to send.</param>
    /// <param name="validate">Returns null for a good reply, or else what to tell the model.</param>
    /// <param name="retries">How often to ask again after an invalid reply of which nothing has been shown.</param>
    /// <param name="options">Whatever is set here wins over the file. The object is not changed.</param>
    /// <param name="cancellationToken">Stops the request.</param>
    public static StreamingResult<TOutput, PartialValue> StreamAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        Func<TOutput, string?> validate,
        int retries = 1,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            new PromptRun(client, prompt, options),
            JudgeOf(prompt, retries, validate ?? throw new ArgumentNullException(nameof(validate))),
            partial => partial,
            cancellationToken
        );

    /// <summary>Makes a second argument of <c>null</c> or <c>new()</c> mean the options, and not <c>validate</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamingResult<TOutput, PartialValue> StreamAsync<TOutput>(
        this IChatClient client,
        Prompt<TOutput> prompt,
        ChatOptions? options
    ) => client.StreamAsync(prompt, options, CancellationToken.None);
}
