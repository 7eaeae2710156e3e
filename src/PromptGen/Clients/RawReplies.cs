using System.Collections;
using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Replies;

namespace PromptGen.Clients;

/// <summary>
/// Reads what the clients leave in the raw form of a reply. Each type and property is named by a constant, which trimming
/// and Native AOT follow. A member that a version of a client lacks reads as null.
/// </summary>
internal static class RawReplies
{
    private static MethodInfo? PrintPatch =>
        field ??= Type.GetType("System.ClientModel.Primitives.JsonPatch, System.ClientModel")
            ?.GetMethod("ToString", [typeof(string)]);

    private static object? Read(this PropertyInfo? property, object? owner) =>
        property?.DeclaringType?.IsInstanceOfType(owner) == true ? property.GetValue(owner) : null;

    /// <summary>A member that OpenAI's library has no property for. Its <c>Patch</c> can print all the JSON that came.</summary>
    private static JsonElement? UnknownMember(PropertyInfo? patch, object? owner, string name)
    {
        try
        {
            var json = patch.Read(owner) is { } members ? PrintPatch?.Invoke(members, ["J"]) as string : null;
            return json is null ? null : JsonElement.Parse(json).Find(name);
        }
        catch (Exception fault) when (fault is NotSupportedException or JsonException or TargetInvocationException)
        {
            // .NET Framework cannot read a property that returns a reference.
            return null;
        }
    }

    public static class OpenAIChat
    {
        private const string Chunk = "OpenAI.Chat.StreamingChatCompletionUpdate, OpenAI";

        private static readonly PropertyInfo? Refusal = Type.GetType(Chunk)?.GetProperty("RefusalUpdate");
        private static readonly PropertyInfo? Patch = Type.GetType(Chunk)?.GetProperty("Patch");

        public static string? RefusalIn(object chunk) => Refusal.Read(chunk) as string;

        /// <summary>A service that fails after it has sent its status says so in a chunk.</summary>
        public static string? ErrorIn(object chunk) =>
            UnknownMember(Patch, chunk, "error") is { ValueKind: not JsonValueKind.Null } error
                ? error.GetRawText()
                : null;
    }

    public static class OpenAIResponses
    {
        private const string Result = "OpenAI.Responses.ResponseResult, OpenAI";
        private const string Tokens = "OpenAI.Responses.ResponseTokenUsage, OpenAI";

        private static readonly PropertyInfo? Status = Type.GetType(Result)?.GetProperty("Status");
        private static readonly PropertyInfo? Details = Type.GetType(Result)?.GetProperty("IncompleteStatusDetails");
        private static readonly PropertyInfo? Error = Type.GetType(Result)?.GetProperty("Error");
        private static readonly PropertyInfo? Message = Type.GetType("OpenAI.Responses.ResponseError, OpenAI")
            ?.GetProperty("Message");
        private static readonly PropertyInfo? Reason = Type.GetType(
                "OpenAI.Responses.ResponseIncompleteStatusDetails, OpenAI"
            )
            ?.GetProperty("Reason");
        private static readonly PropertyInfo? Incomplete = Type.GetType(
                "OpenAI.Responses.StreamingResponseIncompleteUpdate, OpenAI"
            )
            ?.GetProperty("Response");
        private static readonly PropertyInfo? Failed = Type.GetType(
                "OpenAI.Responses.StreamingResponseFailedUpdate, OpenAI"
            )
            ?.GetProperty("Response");
        private static readonly PropertyInfo? Added = Type.GetType(
                "OpenAI.Responses.StreamingResponseOutputItemAddedUpdate, OpenAI"
            )
            ?.GetProperty("Item");
        private static readonly PropertyInfo? Patch = Type.GetType("OpenAI.Responses.ResponseItem, OpenAI")
            ?.GetProperty("Patch");

        private static readonly PropertyInfo? Usage = Type.GetType(Result)?.GetProperty("Usage");
        private static readonly PropertyInfo? Input = Type.GetType(Tokens)?.GetProperty("InputTokenCount");
        private static readonly PropertyInfo? Output = Type.GetType(Tokens)?.GetProperty("OutputTokenCount");
        private static readonly PropertyInfo? InputDetails = Type.GetType(Tokens)?.GetProperty("InputTokenDetails");
        private static readonly PropertyInfo? Cached = Type.GetType(
                "OpenAI.Responses.ResponseInputTokenUsageDetails, OpenAI"
            )
            ?.GetProperty("CachedTokenCount");

        /// <summary>The tokens in the event that closes a failed stream, which the client does not report.</summary>
        public static UsageDetails? LostUsageIn(object update) =>
            Usage.Read(Incomplete.Read(update) ?? Failed.Read(update)) is { } usage
                ? new UsageDetails
                {
                    InputTokenCount = Input.Read(usage) as int?,
                    CachedInputTokenCount = Cached.Read(InputDetails.Read(usage)) as int?,
                    OutputTokenCount = Output.Read(usage) as int?,
                }
                : null;

        /// <summary>How a response, or the event that closes its stream, failed. Null if it says no such thing.</summary>
        public static Ending? FailureIn(object raw)
        {
            var closing = Incomplete.Read(raw) ?? Failed.Read(raw);
            var result = closing ?? raw;
            if (closing is null && Status.Read(result)?.ToString() is null or "Completed")
                return null;

            return Reason.Read(Details.Read(result))?.ToString() switch
            {
                "max_output_tokens" => new Ending(ChatFinishReason.Length),
                "content_filter" => new Ending(ChatFinishReason.ContentFilter),
                _ => Message.Read(Error.Read(result)) is string words ? Ending.Failed(words) : Ending.Early,
            };
        }

        /// <summary>Whether the item that an event starts is a remark on the way to the answer. Null for any other event.</summary>
        public static bool? StartsCommentary(object update) =>
            Added.Read(update) is { } item ? IsCommentary(item) : null;

        public static bool IsCommentary(object item) => UnknownMember(Patch, item, "phase")?.ToString() == "commentary";
    }

    public static class Gemini
    {
        private const string Response = "Google.GenAI.Types.GenerateContentResponse, Google.GenAI";

        private static readonly PropertyInfo? Candidates = Type.GetType(Response)?.GetProperty("Candidates");
        private static readonly PropertyInfo? Feedback = Type.GetType(Response)?.GetProperty("PromptFeedback");
        private static readonly PropertyInfo? Blocked = Type.GetType(
                "Google.GenAI.Types.GenerateContentResponsePromptFeedback, Google.GenAI"
            )
            ?.GetProperty("BlockReason");
        private static readonly PropertyInfo? Finish = Type.GetType("Google.GenAI.Types.Candidate, Google.GenAI")
            ?.GetProperty("FinishReason");

        /// <summary>The client gives no finish reason for a blocked prompt, or for a candidate without content.</summary>
        public static ChatFinishReason? FinishIn(object response)
        {
            var candidate = Candidates.Read(response) is IList { Count: > 0 } all ? all[0] : null;
            return Finish.Read(candidate)?.ToString()?.ToUpperInvariant() switch
            {
                null => Blocked.Read(Feedback.Read(response)) is null ? null : ChatFinishReason.ContentFilter,
                "STOP" => ChatFinishReason.Stop,
                "MAX_TOKENS" => ChatFinishReason.Length,
                "FINISH_REASON_UNSPECIFIED" or "OTHER" or "MALFORMED_FUNCTION_CALL" or "UNEXPECTED_TOOL_CALL" => Ending
                    .Early
                    .Reason,
                _ => ChatFinishReason.ContentFilter,
            };
        }
    }
}
