using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.AI;
using PromptGen.AspNetCore.Serving;

namespace PromptGen.AspNetCore;

/// <summary>Results for handlers that fill a prompt themselves.</summary>
public static class PromptResults
{
    /// <summary>Sends a prompt to the container's <see cref="IChatClient"/>, and answers as a mapped prompt does.</summary>
    /// <param name="prompt">The filled prompt.</param>
    /// <param name="options">Whatever is set here wins over the file.</param>
    public static IResult Run(Prompt prompt, ChatOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(prompt);
        return new RunResult(prompt, options);
    }

    private sealed class RunResult(Prompt prompt, ChatOptions? options) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext) =>
            new Exchange(httpContext, prompt.Info.Id).AnswerAsync(() => prompt, options, InputSource.App);
    }
}
