using System.Text.Json;
using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Support;

/// <summary>What the real clients send to a <see cref="LoopbackService"/>.</summary>
internal static class Wire
{
    public static async Task<JsonElement> SentAsync(Prompt prompt, bool anthropic = false, ChatOptions options = null)
    {
        using var service = new LoopbackService();
        await service.Reply("{}", anthropic).Client(anthropic).RunAsync(prompt, options);
        return service.NextRequest;
    }

    /// <summary>The value at a path such as <c>tools.0.name</c>: text as it is, anything else as JSON, and null if absent.</summary>
    public static string At(this JsonElement json, string path)
    {
        foreach (var step in path.Split('.'))
        {
            if (json.ValueKind == JsonValueKind.Array)
                json = json[int.Parse(step, null)];
            else if (!json.TryGetProperty(step, out json))
                return null;
        }

        return json.ValueKind == JsonValueKind.String ? json.GetString() : JsonSerializer.Serialize(json);
    }

    /// <summary>The additional properties, without the note for PromptGen's middleware.</summary>
    public static Dictionary<string, object> PassedOn(this ChatOptions options) =>
        options.AdditionalProperties.Where(property => property.Key != "promptgen").ToDictionary();

    public static string Roles(this JsonElement request) =>
        string.Join(' ', request.GetProperty("messages").EnumerateArray().Select(message => message.At("role")));
}
