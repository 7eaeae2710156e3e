using PromptGen.Clients;
using PromptGen.Middleware;
using PromptGen.Shared;

namespace Microsoft.Extensions.AI;

/// <summary>Adds PromptGen's middleware to Anthropic's client.</summary>
public static class PromptGenAnthropicExtensions
{
    /// <summary>
    /// Sends all that a prompt says, fits its messages to the service, and reports how a reply really ended. Add it last,
    /// and once for each provider's client. A request that came from no prompt passes unchanged.
    /// </summary>
    /// <param name="builder">A builder around Anthropic's client.</param>
    /// <param name="providers">The model prefixes that this client serves; by default <c>anthropic</c>. For a file with another, it uses its own model.</param>
    /// <exception cref="InvalidOperationException">On building: the client within is not the provider's own.</exception>
    public static ChatClientBuilder UsePromptGenAnthropic(this ChatClientBuilder builder, params string[] providers)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(providers);
        return builder.Use(inner =>
            KnownClients.ProvenApiOf(inner) switch
            {
                ChatApi.Anthropic => new AnthropicMiddleware(inner, providers),
                _ => throw new InvalidOperationException(
                    "UsePromptGenAnthropic needs Anthropic's client within it. With a failover client, add it to each provider's client, and not around them."
                ),
            }
        );
    }
}
