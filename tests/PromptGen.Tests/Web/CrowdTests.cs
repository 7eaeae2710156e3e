using System.Collections.Concurrent;

namespace PromptGen.Tests.Web;

public class CrowdTests
{
    private const int Callers = 200;

    [Fact]
    public async Task Two_hundred_callers_at_once_get_only_their_own_text_and_leavers_cancel_their_calls()
    {
        using var allArrived = new CancellationTokenSource();
        var allLeft = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var cancelled = new ConcurrentBag<string>();
        var arrived = 0;
        await using var site = new Site();

        // No call ends well until all are under way and every leaver's has been cancelled.
        site.Model.Midway = async (text, cancellation) =>
        {
            var place = Interlocked.Increment(ref arrived);
            if (place == Callers)
                await allArrived.CancelAsync();
            try
            {
                await allLeft.Task.WaitAsync(cancellation);
            }
            catch (OperationCanceledException)
            {
                cancelled.Add(text);
                if (cancelled.Count == Callers / 5)
                    allLeft.TrySetResult();
                throw;
            }
        };
        site.MapPrompt("support/echo", "/echo");
        var visitor = await site.StartAsync();

        async Task CallAsync(int caller)
        {
            var streams = caller % 2 == 0;
            var text = TextOf(caller);
            var request = Visitor.Post("/echo", $$"""{"say": "{{text}}"}""", streams ? Visitor.Events : "*/*");
            if (Leaves(caller))
            {
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                    visitor.Http.SendAsync(request, allArrived.Token)
                );
                return;
            }

            var page = await visitor.SendAsync(request);
            Assert.Equal($$"""{"text":"{{text}}"}""", streams ? page.Events[^1].Data : page.Body);
            Assert.Equal(streams ? text : "", page.StreamedText);
        }

        await Task.WhenAll(Enumerable.Range(0, Callers).Select(CallAsync));

        Assert.Equal(Enumerable.Range(0, Callers).Where(Leaves).Select(TextOf).Order(), cancelled.Order());
        Assert.Empty(site.Logged);
    }

    private static bool Leaves(int caller) => caller % 5 == 0;

    private static string TextOf(int caller) => string.Join(' ', Enumerable.Repeat($"caller-{caller}", 10));
}
