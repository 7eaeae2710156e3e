namespace PromptGen;

/// <summary>Why a model's reply gave no value.</summary>
public enum PromptOutputReason
{
    /// <summary>The JSON does not fit the output schema, or the reply's type refused it.</summary>
    Invalid,

    /// <summary>The reply holds no JSON outside its reasoning.</summary>
    NoJson,

    /// <summary>The JSON cannot be read without a guess.</summary>
    Malformed,

    /// <summary>The reply ends inside its JSON or its reasoning.</summary>
    CutOff,

    /// <summary>The reply could mean more than one value.</summary>
    Ambiguous,

    /// <summary>The caller's <c>validate</c> function objected.</summary>
    Rejected,

    /// <summary>The reply is past the limit on length. It is not retried.</summary>
    TooLong,

    /// <summary>The model refused to answer. It is not retried.</summary>
    Refusal,

    /// <summary>The service's content filter stopped the reply. It is not retried.</summary>
    ContentFilter,

    /// <summary>The model called a tool, and has not answered yet. It is not retried.</summary>
    PendingToolCall,

    /// <summary>A tool call waits for approval. It is not retried.</summary>
    PendingApproval,

    /// <summary>The reply stopped at the limit on tokens. It is not retried.</summary>
    TokenLimit,

    /// <summary>The reply broke off, or the service paused it or ended it with an error. It is not retried.</summary>
    Unfinished,
}
