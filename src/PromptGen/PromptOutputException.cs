using Microsoft.Extensions.AI;
using PromptGen.Replies;

namespace PromptGen;

/// <summary>A model's reply did not finish, or gave no value of the prompt's output schema.</summary>
public sealed class PromptOutputException : PromptException
{
    internal PromptOutputException(string promptId, ReplyFault fault, string reply)
        : base(promptId, $"The reply to prompt '{promptId}' {fault.Predicate}", fault.Cause)
    {
        Reason = fault.Reason;
        Path = fault.Path;
        RawReply = reply;
    }

    /// <summary>The kind of fault.</summary>
    public PromptOutputReason Reason { get; }

    /// <summary>The JSON path of the first fault: <c>$.items[2].status</c>.</summary>
    public string Path { get; }

    /// <summary>The reply as the model gave it.</summary>
    public string RawReply { get; }

    /// <summary>The tokens of every request of the run, if the service gave them. Null from <c>ParseOutput</c>.</summary>
    public UsageDetails? Usage { get; internal init; }
}
