using Microsoft.Extensions.AI;

namespace PromptGen.Testing.Running;

/// <summary>Gives up on a call that takes too long, even if the client does not heed its token.</summary>
internal sealed class TimedClient(IChatClient inner, TimeSpan limit) : DelegatingChatClient(inner)
{
    public static readonly TimeSpan UsualLimit = TimeSpan.FromSeconds(120);

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timer.CancelAfter(limit);
        try
        {
            return await base.GetResponseAsync(messages, options, timer.Token)
                .WaitAsync(timer.Token)
                .ConfigureAwait(false);
        }
        catch (Exception) when (timer.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            throw new TimeoutException($"No answer came within the time limit of {Figures.Time(limit)}.");
        }
    }
}
