using Microsoft.Extensions.AI;
using PromptGen.Testing.Running;
using PromptGen.Tool.Running;

namespace PromptGen.Tool.Testing;

/// <summary>One trial's client. It waits out rate limits, and lets no key through in an error or a reply.</summary>
internal sealed class PatientClient(ModelService service, RateGate gate, TimeSpan timeLimit)
    : DelegatingChatClient(new TimedClient(service.Connect(throwsAtRateLimit: true), timeLimit))
{
    /// <summary>The time at the gate, and in calls that the rate limit refused.</summary>
    public TimeSpan Waited { get; private set; }

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        for (var waits = 0; ; waits++)
        {
            Waited += await gate.PassAsync(cancellationToken);
            var clock = System.Diagnostics.Stopwatch.StartNew();
            try
            {
                var response = await base.GetResponseAsync(messages, options, cancellationToken);
                gate.NoteAnswer();
                RemoveKey(response);
                return response;
            }
            catch (Exception fault) when (fault.GetBaseException() is RateLimitException limit)
            {
                Waited += clock.Elapsed;
                if (gate.Close(limit.Wait, waits) is { } why)
                    throw service.Failure($"{service.Explain(limit).Message} {why}");
            }
            catch (Exception fault) when (fault is not PromptException && !cancellationToken.IsCancellationRequested)
            {
                throw service.Explain(fault);
            }
        }
    }

    private void RemoveKey(ChatResponse response)
    {
        foreach (var content in response.Messages.SelectMany(message => message.Contents))
        {
            if (content is TextContent text)
                text.Text = service.WithoutKey(text.Text);
            else if (content is ErrorContent error)
                error.Message = service.WithoutKey(error.Message);
        }
    }
}
