using Microsoft.Extensions.AI;

namespace Workflow;

/// <summary>No model at all: it gives these replies in turn, so that the sample runs without a key.</summary>
internal sealed class ScriptedModel : IChatClient
{
    private readonly Queue<AIContent> _replies = new([
        new FunctionCallContent("1", "my_orders"),
        new TextContent("""{"question": "Is it the kettle or the lamp?"}"""),
        new FunctionCallContent(
            "2",
            "desk_policy",
            new Dictionary<string, object?> { ["problem"] = "broken", ["days"] = 12 }
        ),
        new TextContent("""{"remedy": "refund"}"""),
        new TextContent("""{"decision": "Refund the kettle, order A-1042."}"""),
        new TextContent("""{"subject": "Your refund", "body": "You will get your money back."}"""),
        new TextContent("""{"objection": "It does not name the order."}"""),
        new TextContent(
            """{"subject": "Your refund", "body": "We are sorry about the kettle, and will refund order A-1042."}"""
        ),
        new TextContent("""{"objection": null}"""),
    ]);

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, [_replies.Dequeue()])));

    public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    ) => throw new NotSupportedException("The script does not stream.");

    public object? GetService(Type serviceType, object? serviceKey = null) => null;

    public void Dispose() { }
}
