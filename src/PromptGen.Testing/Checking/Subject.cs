using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Testing;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Replies;
using PromptGen.Requests;
using PromptGen.Schemas;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Testing.Checking;

/// <summary>What a check looks at: the request's text, the reply, or a part of the reply.</summary>
/// <param name="Name">How a message calls it.</param>
/// <param name="Json">Undefined if the reply has no such part.</param>
/// <param name="Schema">Its type, or null for free text.</param>
internal sealed record Subject(string Name, JsonElement Json, Schema? Schema)
{
    public bool IsPresent => Json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>A text as it is, and anything else as JSON.</summary>
    public string Text => Json.ValueKind == JsonValueKind.String ? Json.Text() : Shown;

    public string Shown =>
        Json.ValueKind == JsonValueKind.Undefined ? "nothing" : JsonPrinter.Print(JsonValues.From(Json), indent: 0);

    public static Subject OfRequest(IEnumerable<ChatMessage> messages) =>
        OfText("sends", string.Join('\n', messages.SelectMany(TokenCounter.TextsOf)));

    /// <summary>The reply as the application would read it, or null and why not.</summary>
    public static Subject? OfReply(Prompt prompt, string reply, out string? fault)
    {
        var output = prompt.Output?.Root;
        var (text, json) = ("", default(JsonElement));
        var misfit = output is null ? TextReply.Read(reply, out text) : prompt.ReadAsJson(reply, out json);
        fault = misfit is null ? null : $"the reply {misfit.Predicate}";
        return misfit is not null ? null
            : output is not null ? new Subject("$", json, output)
            : OfText("$", text);
    }

    /// <summary>The part at a path, or null if no reply could have one.</summary>
    public Subject? At(Expectation expectation, out string problem)
    {
        problem = Schema is null
            ? $"the reply is free text, so it has no '{expectation.Path}'. Write $ for the whole of it."
            : $"the output schema has no '{expectation.Path}'.";
        var part = expectation.Steps.Aggregate<PathStep, Subject?>(this, (outer, step) => outer?.At(step));
        return part is null ? null : part with { Name = expectation.Path };
    }

    public Subject? At(PathStep step)
    {
        var inner = Schema?.Target switch
        {
            { Kind: SchemaKind.Any } open => open,
            { Kind: SchemaKind.Array } list when step.Name is null => list.Item,
            { Discriminator: { } tag } when step.Name == tag => Schema.Parse(JsonElement.Parse("{}")),
            { } owner when step.Name is not null => owner.Member(step.Name),
            _ => null,
        };
        return inner is null ? null : new Subject(Name, Find(step) ?? default, inner);
    }

    private static Subject OfText(string name, string text) =>
        new(name, JsonElement.Parse(JsonPrinter.Print(text, indent: 0)), Schema: null);

    private JsonElement? Find(PathStep step)
    {
        if (step.Name is null)
            return Json.ValueKind == JsonValueKind.Array && step.Index < Json.GetArrayLength()
                ? Json[step.Index]
                : null;

        var isRecord = Schema!.Target.Kind == SchemaKind.Object && Json.ValueKind == JsonValueKind.Object;
        var spelled = isRecord
            ? Array.Find(Schema.Target.AllNames, name => name == step.Name)
                ?? Array.Find(Schema.Target.AllNames, LooseName.MemberLike(step.Name))
            : null;
        return Json.Find(spelled ?? step.Name);
    }
}
