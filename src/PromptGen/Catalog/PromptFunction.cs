using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Calls;
using PromptGen.Requests;
using PromptGen.Shared;

namespace PromptGen.Catalog;

/// <summary>A prompt as a tool. The model that calls it is an outsider to that prompt.</summary>
internal sealed class PromptFunction(PromptEntry entry, IChatClient client, string? name, ChatOptions? options)
    : AIFunction
{
    private const int LongestName = 64;

    public override string Name { get; } = name ?? NameOf(entry.Info.Id);

    public override string Description => entry.Info.Description ?? "";

    public override JsonElement JsonSchema => entry.InputSchema;

    public override JsonElement? ReturnJsonSchema { get; } = EntrySchemas.OfReply(entry, """{"type":"string"}""");

    protected override async ValueTask<object?> InvokeCoreAsync(
        AIFunctionArguments arguments,
        CancellationToken cancellationToken
    )
    {
        var prompt = entry.Create(ToJson(arguments), Caller.Outsider);
        var answer = await Answer.GetAsync(client, prompt, options, cancellationToken).ConfigureAwait(false);
        return answer.Json ?? (object?)answer.Text;
    }

    private static string NameOf(string id)
    {
        var name = id.Replace("[", "").Replace("]", "").Select(c => char.IsLetterOrDigit(c) ? c : '_').ToArray();
        return name.Length <= LongestName && name.All(c => c < 128)
            ? new string(name)
            : throw new PromptException(
                id,
                $"Prompt '{id}' gives no tool name that services take: at most {LongestName} ASCII letters, digits and underscores. Pass a name to AsAIFunction."
            );
    }

    // Clients give a model's arguments as JSON. Code that calls the function may give anything.
    private JsonElement ToJson(AIFunctionArguments arguments)
    {
        var json = new JsonBuilder(0);
        json.Open('{');
        foreach (var argument in arguments)
        {
            json.StartMember(argument.Key);
            json.WriteLiteral(
                argument.Value switch
                {
                    null => "null",
                    JsonElement element => element.GetRawText(),
                    var value => JsonSerializer.Serialize(value, JsonSerializerOptions.GetTypeInfo(value.GetType())),
                }
            );
        }

        json.Close('}');
        return JsonElement.Parse(json.ToString());
    }
}
