using Microsoft.Extensions.AI;

namespace PromptGen;

/// <summary>A checked reply and the response that it came in.</summary>
/// <typeparam name="TOutput">The reply's type.</typeparam>
public sealed class PromptResult<TOutput>
{
    internal PromptResult(TOutput value, ChatResponse response)
    {
        Value = value;
        Response = response;
    }

    /// <summary>The reply: a value of the output schema, or finished text.</summary>
    public TOutput Value { get; }

    /// <summary>The response that held the valid reply. After a retry, its usage covers every request.</summary>
    public ChatResponse Response { get; }
}
