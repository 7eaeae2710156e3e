using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Testing.Data;
using PromptGen.Testing.Recording;

namespace PromptGen.Testing.Running;

/// <summary>The model wants more of its tools than the case can give.</summary>
internal sealed class ToolsExhaustedException(string message) : Exception(message);

/// <summary>Answers the model's calls of tools from a case's <c>tools</c>, and notes them.</summary>
internal sealed class CaseTools(IChatClient inner, TestCase written) : DelegatingChatClient(inner)
{
    private const int MostRounds = 10;

    private static readonly JsonElement AnyObject = JsonElement.Parse("""{"type":"object","properties":{}}""");

    public List<ToolCall> Calls { get; } = [];

    /// <summary>The tokens of all rounds.</summary>
    public UsageDetails Usage { get; } = new();

    private bool DecidesTools => written.Calls is not null || written.Tools.Any();

    /// <summary>Some options, with a declaration for each tool that the file only names, the case stands in for, and the app has not supplied.</summary>
    public static ChatOptions Offer(FilledRow row, ChatOptions? options)
    {
        var (prompt, offer) = (row.Request.Prompt, options?.Clone() ?? new ChatOptions());
        var unsupplied = prompt.Settings.Tools.Where(tool =>
            tool.Schema is null && prompt.Call.Tools.All(known => known.Name != tool.Name)
        );
        foreach (
            var tool in unsupplied.Where(tool =>
                row.Case.Calls is not null || row.Case.Tools.Entry(tool.Name) is not null
            )
        )
            (offer.Tools ??= []).Add(AIFunctionFactory.CreateDeclaration(tool.Name, tool.Description, AnyObject));
        return offer;
    }

    /// <summary>The tools that a case names and its prompt does not have.</summary>
    public static IEnumerable<Finding> Unknown(FilledRow row)
    {
        List<string> known = [.. row.Request.Prompt.Settings.Tools.Select(tool => tool.Name)];
        return row
            .Case.Tools.Concat(row.Case.Calls?.Each ?? [])
            .Where(named => !known.Contains(named.Key))
            .Select(named =>
                Finding.Fault(
                    named.KeySpan,
                    $"the prompt has no tool '{named.Key}'. {CaseProblems.Advice(named.Key, known)}"
                )
            );
    }

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        // A client that invokes functions passes the call of a declaration on, so none of the app's own runs.
        var sent = options?.Clone() ?? new ChatOptions();
        if (DecidesTools)
            sent.Tools = sent.Tools?.Select(tool => (tool as AIFunction)?.AsDeclarationOnly() ?? tool).ToList();

        var rounds = new List<ChatMessage>();
        for (var round = 0; round <= MostRounds; round++)
        {
            var response = await base.GetResponseAsync([.. messages, .. rounds], sent, cancellationToken)
                .ConfigureAwait(false);
            if (response.Usage is { } usage)
                Usage.Add(usage);
            var open = NoteCalls(response);
            rounds.AddRange(response.Messages);
            if (open.Count == 0 || response.FinishReason == ChatFinishReason.Length)
            {
                response.Messages = rounds;
                return response;
            }

            rounds.Add(new ChatMessage(ChatRole.Tool, [.. open.Select(Answer)]));
            sent = sent.Clone();
            sent.ToolMode = sent.ToolMode is RequiredChatToolMode ? null : sent.ToolMode;
        }

        throw new ToolsExhaustedException($"the model still calls tools after {MostRounds} rounds.");
    }

    /// <returns>Those that have no result yet.</returns>
    private List<FunctionCallContent> NoteCalls(ChatResponse response)
    {
        var contents = response.Messages.SelectMany(message => message.Contents).ToList();
        var calls = contents.OfType<FunctionCallContent>().ToList();
        Calls.AddRange(
            calls.Select(call => new ToolCall(
                call.Name,
                JsonSerializer.SerializeToElement(
                    call.Arguments ?? new Dictionary<string, object?>(),
                    AIJsonUtilities.DefaultOptions
                )
            ))
        );
        return calls.FindAll(call =>
            contents.OfType<FunctionResultContent>().All(result => result.CallId != call.CallId)
        );
    }

    private FunctionResultContent Answer(FunctionCallContent call) =>
        written.Tools.Entry(call.Name)?.Value is { } answer
            ? new FunctionResultContent(call.CallId, JsonElement.Parse(answer.ToString()))
            : throw new ToolsExhaustedException(
                $"the model called '{call.Name}'. Give the case what that returns, under 'tools'."
            );
}
