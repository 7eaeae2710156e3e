using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Requests;
using PromptGen.Testing.Running;
using PromptGen.Values;

namespace PromptGen.Testing.Recording;

/// <summary>
/// Names a request by its messages, settings, tools and reply schema. It is part of the format of recordings, so it rests
/// on no client's serializer, and is the same for a compiled prompt and a loaded one.
/// </summary>
internal static class RequestHash
{
    private const int Length = 32;

    /// <param name="request">The request.</param>
    /// <param name="hasOwnModel">Whether it goes to the file's model, so that changing that model changes it.</param>
    public static string Of(Request request, bool hasOwnModel)
    {
        var prompt = request.Prompt;
        var settings = prompt.Settings.InForce.Where(setting =>
            setting.Key != Descriptor.CacheSetting && (hasOwnModel || setting.Key != "model")
        );
        var tools = prompt.Settings.Tools;
        object?[] parts =
        [
            request.Messages.Select(message => new object[] { message.Role.Value, message.Contents.Select(Describe) }),
            settings.Select(setting => new[] { setting.Key, JsonValues.From(setting.Value) }),
            tools.Length == 0 ? null : tools.Select(tool => JsonValues.From(tool.Json)),
            ValueOf(prompt.Info.OutputSchema),
        ];
        var hash = Hashes.Sha256(Encoding.UTF8.GetBytes(JsonPrinter.Print(parts, indent: 0)));
        return Convert.ToHexString(hash)[..Length].ToLowerInvariant();
    }

    private static object? ValueOf(JsonElement? json) => json is { } given ? JsonValues.From(given) : null;

    private static string Describe(AIContent content) =>
        MediaContent.AddressOf(content) ?? TokenCounter.TextOf(content) ?? "";
}
