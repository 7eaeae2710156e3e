using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using PromptGen.Loading;
using PromptGen.Tool.Preview;

namespace PromptGen.Tool.Mcp;

/// <summary>Answers one client until it closes standard input. Each request sees the files as they then are.</summary>
internal static class PromptServer
{
    public static async Task RunAsync(LivePrompts prompts, CancellationToken cancellation)
    {
        var notices = new ChangeNotices();
        var options = new McpServerOptions
        {
            ServerInfo = new Implementation
            {
                Name = "promptgen",
                Version = typeof(PromptServer).Assembly.GetName().Version!.ToString(3),
            },
            PromptCollection = notices,
            Handlers = new McpServerHandlers
            {
                ListPromptsHandler = (_, _) => ValueTask.FromResult(PromptListing.List(prompts.Current.Loader)),
                CompleteHandler = Answer<CompleteRequestParams, CompleteResult>(request =>
                    PromptListing.Complete(prompts.Current.Loader, request)
                ),
                GetPromptHandler = Answer<GetPromptRequestParams, GetPromptResult>(request =>
                    PromptMessages.Of(FilledPrompt.FromTexts(prompts.Current.Loader, request.Name, request.Arguments))
                ),
                ListToolsHandler = (_, _) => ValueTask.FromResult(ServerTools.List()),
                CallToolHandler = Answer<CallToolRequestParams, CallToolResult>(request =>
                    ServerTools.Call(prompts.Current.Loader, request)
                ),
            },
        };

        await using var transport = new StdioServerTransport(options);
        await using var server = McpServer.Create(transport, options);
        _ = notices.FollowAsync(prompts);
        try
        {
            await server.RunAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl+C, or a client that stops its server by a signal.
        }
    }

    // The SDK hides the message of any exception but its own.
    private static McpRequestHandler<TRequest, TResult> Answer<TRequest, TResult>(Func<TRequest, TResult> answer) =>
        (context, _) =>
        {
            if (context.Params is null)
                throw new McpProtocolException("The request has no 'params'.", McpErrorCode.InvalidParams);

            try
            {
                return ValueTask.FromResult(answer(context.Params));
            }
            catch (Exception fault) when (fault is PromptException or ToolException)
            {
                var code = fault is PromptLoadException ? McpErrorCode.InternalError : McpErrorCode.InvalidParams;
                throw new McpProtocolException(fault.Message, code);
            }
        };

    /// <summary>Stays empty. The SDK sends a collection's changes in the way that the client's revision of the protocol asks for.</summary>
    private sealed class ChangeNotices : McpServerPrimitiveCollection<McpServerPrompt>
    {
        public async Task FollowAsync(LivePrompts prompts)
        {
            var replaced = prompts.Current.Replaced.Task;
            while (true)
            {
                await replaced;
                replaced = prompts.Current.Replaced.Task;
                RaiseChanged();
            }
        }
    }
}
