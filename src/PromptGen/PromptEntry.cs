using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Calls;
using PromptGen.Catalog;
using PromptGen.Descriptors;

namespace PromptGen;

/// <summary>A prompt or a route without its inputs, for callers that have them as JSON. Safe to share between threads.</summary>
public abstract class PromptEntry
{
    private readonly Lazy<JsonElement> _inputSchema;

    internal PromptEntry() => _inputSchema = new(() => EntrySchemas.OfInputs(this, withRouteValues: true));

    /// <summary>What the file says about itself, with any override in force. For a route, what its branches share.</summary>
    public abstract PromptInfo Info { get; }

    /// <summary>The JSON Schema of the object that <see cref="Create(JsonElement)"/> takes.</summary>
    public JsonElement InputSchema => _inputSchema.Value;

    /// <summary>The id, with <c>{name}</c> in place of each <c>[name]</c> folder of a route.</summary>
    internal virtual string UrlPath => Info.Id;

    internal virtual IReadOnlyList<RouteValue> RouteValues => [];

    /// <summary>The prompt's own file, or a route's branches.</summary>
    internal abstract IReadOnlyList<FileEntry> Files { get; }

    /// <summary>Fills the prompt, as its generated method would.</summary>
    /// <param name="inputs">An object with a member for each input and route value, and no other.</param>
    /// <exception cref="PromptInputException">Inputs are missing, unknown, of the wrong type or against their rules. It lists them all.</exception>
    /// <exception cref="PromptNotFoundException">No file serves a route value.</exception>
    /// <exception cref="PromptException">A required input has a C# type that cannot be made from JSON.</exception>
    public Prompt Create(JsonElement inputs) => Create(inputs, Caller.Program);

    /// <summary>The prompt as a tool of another model or agent. A call fills it, sends it, and returns the checked reply as JSON, or else the text.</summary>
    /// <param name="client">The client that answers the prompt.</param>
    /// <param name="name">The tool's name. By default it is the id with underscores: <c>support_triage</c>.</param>
    /// <param name="options">Whatever is set here wins over the file.</param>
    /// <exception cref="PromptException">A required input has a C# type that cannot be made from JSON.</exception>
    public AIFunction AsAIFunction(IChatClient client, string? name = null, ChatOptions? options = null)
    {
        EnsureFillable();
        return new PromptFunction(this, client ?? throw new ArgumentNullException(nameof(client)), name, options);
    }

    /// <summary>The prompt's id.</summary>
    public sealed override string ToString() => Info.Id;

    /// <param name="inputs">An object, or nothing at all.</param>
    /// <param name="caller">Who gave them.</param>
    /// <param name="routeValues">Route values that came apart from the inputs, as in an address.</param>
    internal Prompt Create(JsonElement inputs, Caller caller, IReadOnlyDictionary<string, string>? routeValues = null)
    {
        var given = new GivenInputs(Info.Id, inputs, caller);
        foreach (var value in routeValues?.AsEnumerable() ?? [])
            given.Add(value.Key, value.Value);
        return Fill(given);
    }

    /// <exception cref="PromptException">A required input has a C# type that cannot be made from JSON.</exception>
    internal void EnsureFillable()
    {
        foreach (var file in Files)
            file.RefuseUnfillable();
    }

    internal abstract Prompt Fill(GivenInputs given);
}
