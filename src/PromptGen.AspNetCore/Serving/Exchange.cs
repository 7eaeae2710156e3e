using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Net.Http.Headers;
using PromptGen.Requests;

namespace PromptGen.AspNetCore.Serving;

/// <summary>
/// Answers one request from the model. Faults are logged and not thrown on, because the developer exception page
/// would show their messages, which can hold template text, a reply or a key.
/// </summary>
internal sealed partial class Exchange(HttpContext context, string promptId)
{
    private EventStream? _events;

    private ILogger Logger =>
        context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger("PromptGen.AspNetCore");

    private bool HasTimedOut =>
        context.Features.Get<IHttpRequestTimeoutFeature>()?.RequestTimeoutToken.IsCancellationRequested == true;

    public async Task AnswerAsync(Func<Prompt> fill, ChatOptions? options, InputSource inputs)
    {
        context.Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        Task answering;
        try
        {
            answering = Start(fill(), options);
        }
        catch (Exception fault)
        {
            await ProblemOfPrompt(fault, inputs).SendAsync(context);
            return;
        }

        try
        {
            await answering;
        }
        catch (Exception fault)
        {
            // Once events have gone out, the request-timeout middleware could only break the connection.
            if (_events is { HasStarted: true } && HasTimedOut)
            {
                await _events.SendAsync(Problem.TimedOut);
                return;
            }

            // The server takes this for a caller who left, and the request-timeout middleware for its 504.
            context.RequestAborted.ThrowIfCancellationRequested();
            LogModelFault(Logger, promptId, fault);
            var problem = fault is PromptOutputException ? Problem.BadReply : Problem.FailedService;
            await (_events is { HasStarted: true } ? _events.SendAsync(problem) : problem.SendAsync(context));
        }
    }

    /// <summary>Throws the faults of the prompt at once, and those of the model from the task.</summary>
    private Task Start(Prompt prompt, ChatOptions? options)
    {
        var client = context.RequestServices.GetRequiredService<IChatClient>();
        return EventStream.IsWanted(context.Request)
            ? StreamAsync(new AnswerStream(client, prompt, options))
            : SendAsync(Answer.GetAsync(client, prompt, options, context.RequestAborted));
    }

    private async Task SendAsync(Task<Answer> answering)
    {
        var answer = await answering;
        await JsonResponse.SendAsync(context, "application/json; charset=utf-8", json =>
            JsonResponse.WriteAnswer(json, answer)
        );
    }

    private async Task StreamAsync(AnswerStream stream)
    {
        _events = new EventStream(context);
        await foreach (var update in stream.ReadAsync(context.RequestAborted))
            await _events.SendAsync(update);
    }

    private Problem ProblemOfPrompt(Exception fault, InputSource inputs)
    {
        switch (fault, inputs)
        {
            case (PromptInputException bad, InputSource.Caller):
                return Problem.BadInputs(bad);
            case (PromptNotFoundException, InputSource.Caller):
                return Problem.NotServed;
            default:
                LogPromptFault(Logger, promptId, fault);
                return Problem.NotRendered;
        }
    }

    [LoggerMessage(1, LogLevel.Error, "The request of prompt '{PromptId}' could not be made.")]
    private static partial void LogPromptFault(ILogger logger, string promptId, Exception fault);

    [LoggerMessage(2, LogLevel.Error, "The model did not answer prompt '{PromptId}'.")]
    private static partial void LogModelFault(ILogger logger, string promptId, Exception fault);
}
