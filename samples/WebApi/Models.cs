using System.ClientModel;
using Microsoft.Extensions.AI;
using OpenAI;

namespace WebApi;

internal static class Models
{
    /// <summary>A service that speaks OpenAI's protocol if one is configured, or else the scripted model.</summary>
    public static IChatClient From(IConfiguration settings)
    {
        var (baseUrl, key) = (settings["OPENAI_BASE_URL"], settings["OPENAI_API_KEY"]);
        if (baseUrl is null && key is null)
            return new ScriptedModel();

        var model = settings["OPENAI_MODEL"] ?? throw new InvalidOperationException("Set OPENAI_MODEL as well.");
        var service = new OpenAIClient(
            new ApiKeyCredential(key ?? "none"),
            new OpenAIClientOptions { Endpoint = baseUrl is null ? null : new Uri(baseUrl) }
        );
        return service.GetChatClient(model).AsIChatClient().AsBuilder().UsePromptGenOpenAI().Build();
    }
}
