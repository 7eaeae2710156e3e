namespace PromptGen.Replies;

/// <summary>Why a reply gave no value, in words that suit both the caller and the model.</summary>
internal sealed record ReplyFault(PromptOutputReason Reason, string Problem, string Path = "$")
{
    public Exception? Cause { get; init; }

    /// <summary>A sentence that says what would be right. It may hold the inputs' values, so only a retry has it.</summary>
    public string? Advice { get; init; }

    public static ReplyFault Malformed(string reply, Candidate broken) =>
        new(
            PromptOutputReason.Malformed,
            $"the JSON is malformed on line {ReplyLayout.LineOf(reply, broken.ProblemAt)}: {broken.Problem}"
        );

    /// <summary>The rest of a sentence that starts with "The reply".</summary>
    public string Predicate
    {
        get
        {
            var verdict = Reason == PromptOutputReason.Invalid ? $"is not valid at {Path}" : "cannot be used";
            var isSentence = Problem.Length > 0 && Problem[Problem.Length - 1] is '.' or '!' or '?';
            return $"{verdict}: {Problem}{(isSentence ? "" : ".")}";
        }
    }
}
