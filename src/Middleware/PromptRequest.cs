using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Settings;

namespace PromptGen.Middleware;

/// <summary>A request that came from a prompt, on its way to one provider.</summary>
/// <param name="Note">What the prompt's options say of it.</param>
/// <param name="Provider">The prefix of the service that gets it.</param>
/// <param name="Options">A copy, which the middleware may change.</param>
/// <param name="Fields">What the client would leave out of the request's body.</param>
internal sealed record PromptRequest(PromptNote Note, string Provider, ChatOptions Options, JsonObject Fields)
{
    /// <summary>Moves a field, unless another of the new name is there already.</summary>
    public void MoveInto(string group, string name, string field)
    {
        if (((IDictionary<string, JsonNode?>)Fields).Remove(field, out var value))
            AddTo(group, name, value);
    }

    /// <summary>Adds a member to a field that is an object, unless it has that member.</summary>
    public void AddTo(string group, string name, JsonNode? value)
    {
        if (value is not null && (Fields[group] ??= new JsonObject()) is JsonObject members)
            members.TryAdd(name, value);
    }
}
