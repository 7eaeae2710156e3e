using PromptGen.Clients;
using PromptGen.Middleware;
using PromptGen.Shared;

namespace Microsoft.Extensions.AI;

/// <summary>Adds PromptGen's middleware to OpenAI's client for Chat Completions or Responses.</summary>
public static class PromptGenOpenAIExtensions
{
    /// <summary>
    /// Sends all that a prompt says, fits its messages to the service, and reports how a reply really ended. Add it last,
    /// and once for each provider's client. A request that came from no prompt passes unchanged.
    /// </summary>
    /// <param name="builder">A builder around OpenAI's client for Chat Completions or Responses.</param>
    /// <param name="providers">The model prefixes that this client serves; by default OpenAI's, Azure's and GitHub's. For a file with another, it uses its own model.</param>
    /// <exception cref="InvalidOperationException">On building: the client within is not the provider's own.</exception>
    public static ChatClientBuilder UsePromptGenOpenAI(this ChatClientBuilder builder, params string[] providers)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(providers);
        return builder.Use(inner =>
            KnownClients.ProvenApiOf(inner) switch
            {
                ChatApi.OpenAIChat => new CompletionsMiddleware(inner, providers),
                ChatApi.OpenAIResponses => new ResponsesMiddleware(inner, providers),
                _ => throw new InvalidOperationException(
                    "UsePromptGenOpenAI needs OpenAI's client for Chat Completions or Responses within it. With a failover client, add it to each provider's client, and not around them."
                ),
            }
        );
    }
}
