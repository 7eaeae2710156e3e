using Microsoft.Extensions.AI;
using PromptGen.Loading;
using PromptGen.Testing;

namespace PromptGen.Tests.Testing;

/// <summary>A folder with the prompt <c>p</c> and one case, and a model that answers from the last message's text.</summary>
internal sealed class Suite(string header, string body, string written) : IChatClient
{
    private int _calls;

    public TempFolder Folder { get; } =
        new() { ["p.md"] = $"---\n{header}\n---\n{body}", ["p.test.yaml"] = $"cases:\n  - {written}" };

    public Func<string, string> Answer { get; set; } = text => text;

    public int Calls => _calls;

    public string Recording => Folder["p.recording.jsonl"];

    public Task<PromptTestResult> ReplayAsync(
        PromptTestOptions options = null,
        CancellationToken cancellation = default
    )
    {
        var tests = PromptTests.Load(PromptLoader.FromText(Folder["p.md"], "p.md"), Folder.Root, options);
        return tests.RunAsync(tests.Names[0], cancellation);
    }

    public Task<PromptTestResult> RecordAsync(int repeat = 1) =>
        ReplayAsync(
            new()
            {
                Client = this,
                Record = true,
                Repeat = repeat,
                Parallel = 1,
            }
        );

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options,
        CancellationToken cancellationToken
    )
    {
        Interlocked.Increment(ref _calls);
        return Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, Answer(messages.Last().Text))));
    }

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions options,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    public object GetService(Type serviceType, object serviceKey) => null;

    public void Dispose() => Folder.Dispose();
}
