using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using PromptGen.Settings;
using PromptGen.Shared;

namespace PromptGen.Middleware;

/// <summary>Turns the keys that a file passes on into fields of a request's body.</summary>
internal static class PassedOnFields
{
    private const string Store = "store";

    /// <summary>The clients send <c>strict</c> in its own places, and whether to stream is the caller's choice.</summary>
    private static readonly string[] NotFields = [Strictness.OpenAIKey, "stream", "stream_options"];

    /// <summary>Fields that the prompt's own text and <c>tools</c> fill.</summary>
    private static readonly string[] OwnFields = ["messages", "system", "tools", "input", "instructions"];

    /// <summary>The file's keys, each with the caller's value if there is one.</summary>
    /// <param name="note">Names the keys.</param>
    /// <param name="options">Has their values.</param>
    /// <param name="api">The API that gets them.</param>
    /// <param name="isForAnotherProvider">Its keys mean nothing here. A call that must not be stored must not be stored anywhere.</param>
    /// <exception cref="PromptException">A key would break the request.</exception>
    public static JsonObject Of(PromptNote note, ChatOptions options, ChatApi api, bool isForAnotherProvider)
    {
        var fields = new JsonObject();
        foreach (var key in note.PassedOn.Except(NotFields))
        {
            var isWanted = (key == Store || !isForAnotherProvider) && ChatApis.ReachOfPassedOn(api, key) != Reach.Never;
            if (isWanted && options.AdditionalProperties!.TryGetValue(key, out var value))
                fields[key] = ToJson(value);
        }

        if (Array.Find(OwnFields, fields.ContainsKey) is { } own)
            throw Refusal(note, $"the setting '{own}' would replace a part of the prompt. Remove it from 'config'.");
        if (fields["n"] is { } replies && replies.ToJsonString() != "1")
            throw Refusal(note, "the setting 'n' asks for several replies, and only one is read. Remove it.");

        return fields;
    }

    /// <summary>The file's keys that a request has a value for and no field.</summary>
    public static IEnumerable<string> LeftOutOf(PromptRequest request) =>
        request
            .Note.PassedOn.Except(NotFields)
            .Where(key => request.Options.AdditionalProperties!.ContainsKey(key) && !request.Fields.ContainsKey(key));

    private static JsonNode? ToJson(object? value) =>
        value is System.Numerics.BigInteger huge
            ? JsonNode.Parse(huge.ToString(System.Globalization.CultureInfo.InvariantCulture))
            : JsonSerializer.SerializeToNode(value, AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(object)));

    private static PromptException Refusal(PromptNote note, string problem) =>
        new(note.Id, $"Prompt '{note.Id}': {problem}");
}
