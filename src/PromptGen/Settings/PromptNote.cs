using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Shared;

namespace PromptGen.Settings;

/// <summary>
/// What options tell PromptGen's middleware of the prompt that they came from. It is one text in
/// <c>AdditionalProperties</c>, so that it survives cloning and serializing, under a key that no client looks for.
/// </summary>
/// <param name="Id">The prompt's id.</param>
/// <param name="Version">Its version.</param>
/// <param name="Model">The file's model, with its prefix.</param>
/// <param name="PassedOn">The keys of <c>AdditionalProperties</c> that the file gave.</param>
/// <param name="Output">The reply's schema, which has the limits that <see cref="ChatOptions.ResponseFormat"/> only describes.</param>
internal sealed record PromptNote(string Id, string? Version, string? Model, string[] PassedOn, NotedOutput? Output)
{
    public const string Key = "promptgen";

    /// <summary>Null for options that came from no prompt.</summary>
    public static PromptNote? Of(ChatOptions? options)
    {
        // A text that has been serialized comes back as a JsonElement, which prints as that text.
        if (
            options?.AdditionalProperties is not { } all
            || !all.TryGetValue(Key, out var note)
            || note?.ToString() is not { } text
        )
            return null;

        var json = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = 512 });
        var output = json.Find("schema") is { } schema
            ? new NotedOutput(json.TextOf("name"), schema, json.FlagOf("wrapped"))
            : null;
        return new PromptNote(
            json.TextOf("id")!,
            json.TextOf("version"),
            json.TextOf("model"),
            json.TextsOf("passedOn"),
            output
        );
    }

    public string Write()
    {
        var json = new JsonBuilder(indent: 0);
        json.Open('{');
        foreach (
            var (name, text) in new[] { ("id", Id), ("version", Version), ("model", Model), ("name", Output?.Name) }
        )
        {
            if (text is null)
                continue;

            json.StartMember(name);
            json.WriteString(text);
        }

        json.StartMember("passedOn");
        json.WriteLiteral(Values.JsonPrinter.Print(PassedOn, indent: 0));
        if (Output is not null)
        {
            json.StartMember("schema");
            json.WriteLiteral(Output.Schema.GetRawText());
            json.StartMember("wrapped");
            json.WriteLiteral(Output.IsWrapped ? "true" : "false");
        }

        json.Close('}');
        return json.ToString();
    }
}

/// <inheritdoc cref="OutputDescriptor"/>
internal sealed record NotedOutput(string? Name, JsonElement Schema, bool IsWrapped);
