using Microsoft.Extensions.AI;

namespace PromptGen.Replies;

/// <summary>How a response ended, with the words of a refusal or an error if there are any.</summary>
internal sealed record Ending(ChatFinishReason? Reason, ErrorContent? Words = null)
{
    public const string RefusalCode = "Refusal";

    /// <summary>The response stopped, and the service gave no reason.</summary>
    public static readonly Ending Early = new(new ChatFinishReason("unfinished"));

    public static readonly ChatFinishReason Refusal = new("refusal");

    public static Ending Failed(string words) => new(new ChatFinishReason("error"), new ErrorContent(words));

    public static Ending Refused(string words) => new(Refusal, new ErrorContent(words) { ErrorCode = RefusalCode });

    /// <summary>Why the model or its service gave up, or null. Calling a tool is not giving up.</summary>
    public ReplyFault? Fault =>
        // Clients pass on the words of services that have no counterpart in ChatFinishReason.
        (Words?.ErrorCode == RefusalCode ? "refusal" : Reason?.Value.ToLowerInvariant()) switch
        {
            "refusal" => new(PromptOutputReason.Refusal, "the model refused to answer"),
            "content_filter" or "safety" => new(
                PromptOutputReason.ContentFilter,
                "the model refused to answer, or the service's content filter stopped it"
            ),
            "length" or "max_tokens" or "model_length" => new(
                PromptOutputReason.TokenLimit,
                "it stopped at the limit on tokens; raise 'maxOutputTokens', which also counts reasoning, or ask for less"
            ),
            "unfinished" => new(PromptOutputReason.Unfinished, "it broke off before its end"),
            ("pause_turn" or "error" or "abort" or "cancelled" or "load" or "unload") and var word => new(
                PromptOutputReason.Unfinished,
                $"the service ended it with '{word}'"
            ),
            _ when IsError => new(PromptOutputReason.Unfinished, "the service ended it with an error"),
            _ => null,
        };

    // Gemini's client reports any feedback on the prompt as an error without words, even beside a finished reply.
    private bool IsError =>
        Words is { } error && !(Reason == ChatFinishReason.Stop && error is { Message: null or "", ErrorCode: null });

    /// <summary>Makes a response say this, in place of what its client said.</summary>
    public void ApplyTo(ChatResponse response)
    {
        response.FinishReason = Reason;
        if (Words is not null && ResponseEnding.ErrorOf(response) is null)
            response.Messages.Add(new ChatMessage(ChatRole.Assistant, [Words]));
    }
}
