using Microsoft.Extensions.AI;
using PromptGen.Messages;

namespace PromptGen.Replies;

/// <summary>Reads how a response ended. Whatever its text holds, one that ended badly is no answer.</summary>
internal static class ResponseEnding
{
    /// <summary>Why the response is no answer, or null if the model finished one.</summary>
    public static ReplyFault? FaultOf(ChatResponse response) =>
        OnlyText(response) is not null ? null : Stopped(response) ?? PendingApproval(response) ?? PendingCall(response);

    /// <summary>Why the model or its service gave up, or null. Calling a tool is not giving up.</summary>
    public static ReplyFault? Stopped(ChatResponse response) =>
        new Ending(response.FinishReason, ErrorOf(response)).Fault;

    /// <summary>The model's last words, or else those of its refusal. What it said before calling a tool is no answer.</summary>
    public static string TextOf(ChatResponse response) =>
        OnlyText(response)
        ?? NotedAnswer(response)
        ?? LastTurn(response).Select(message => message.Text).LastOrDefault(text => text.Length > 0)
        ?? ErrorOf(response)?.Message
        ?? "";

    /// <summary>The text of the usual response, which is one finished piece of it, or else null.</summary>
    private static string? OnlyText(ChatResponse response) =>
        response.Messages is [{ Contents: [TextContent only] } message]
        && message.Role == ChatRole.Assistant
        && (response.FinishReason is null || response.FinishReason == ChatFinishReason.Stop)
            ? only.Text
            : null;

    private static string? NotedAnswer(ChatResponse response) =>
        LastTurn(response)
            .Where(MessageNotes.IsAnswer)
            .Select(message => message.Text)
            .Where(text => text.Length > 0)
            .ToList()
            is [_, ..] texts
            ? string.Join("\n\n", texts)
            : null;

    private static IEnumerable<ChatMessage> LastTurn(ChatResponse response) =>
        response.Messages.Reverse().TakeWhile(message => message.Role != ChatRole.Tool).Reverse();

    // Some services send an empty refusal with every reply.
    public static ErrorContent? ErrorOf(ChatResponse response) =>
        LastTurn(response)
            .SelectMany(message => message.Contents)
            .OfType<ErrorContent>()
            .FirstOrDefault(error =>
                error is not { ErrorCode: Ending.RefusalCode, Message: "" } || response.Text.Length == 0
            );

    private static IEnumerable<T> All<T>(ChatResponse response) =>
        response.Messages.SelectMany(message => message.Contents).OfType<T>();

    private static ReplyFault? PendingApproval(ChatResponse response) =>
        All<ToolApprovalRequestContent>(response).Any()
            ? new(PromptOutputReason.PendingApproval, "a tool call waits for approval")
            : null;

    private static ReplyFault? PendingCall(ChatResponse response)
    {
        var answered = new HashSet<string>(All<FunctionResultContent>(response).Select(result => result.CallId));
        var waiting = All<FunctionCallContent>(response)
            .FirstOrDefault(call => !call.InformationalOnly && !answered.Contains(call.CallId));
        if (waiting is not null)
        {
            return new(
                PromptOutputReason.PendingToolCall,
                $"the model called the tool '{waiting.Name}' instead; use a client that invokes functions"
            );
        }

        var endsWithTool = response.Messages.Count > 0 && !LastTurn(response).Any();
        return endsWithTool || response.FinishReason == ChatFinishReason.ToolCalls
            ? new(PromptOutputReason.PendingToolCall, "the response ends with a tool call, before the model's answer")
            : null;
    }
}
