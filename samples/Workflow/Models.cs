using System.ClientModel;
using Microsoft.Extensions.AI;
using OpenAI;

namespace Workflow;

internal static class Models
{
    /// <summary>The service in OPENAI_BASE_URL or OPENAI_API_KEY, or else a script.</summary>
    public static IChatClient FromEnvironment()
    {
        var baseUrl = Environment.GetEnvironmentVariable("OPENAI_BASE_URL");
        var key = Environment.GetEnvironmentVariable("OPENAI_API_KEY");
        var model = Environment.GetEnvironmentVariable("OPENAI_MODEL");
        if (baseUrl is null && key is null)
        {
            Console.WriteLine("Scripted model: its replies are fixed, whatever you type.");
            Console.WriteLine("Set OPENAI_BASE_URL or OPENAI_API_KEY to use a real one.\n");
            return new ScriptedModel();
        }

        var service = new OpenAIClient(
            new ApiKeyCredential(key ?? "none"),
            new OpenAIClientOptions { Endpoint = baseUrl is null ? null : new Uri(baseUrl) }
        );
        return service
            .GetChatClient("set by the prompt")
            .AsIChatClient()
            .AsBuilder()
            .ConfigureOptions(options => options.ModelId = model ?? options.ModelId)
            .UsePromptGenOpenAI()
            .Build();
    }
}
