using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Descriptors;
using PromptGen.Inputs;
using PromptGen.Messages;
using PromptGen.Requests;
using PromptGen.Testing.Data;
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

    /// <param name="row">The request, and what its tools answer.</param>
    /// <param name="hasOwnModel">Whether it goes to the file's model, so that changing that model changes it.</param>
    public static string Of(FilledRow row, bool hasOwnModel) =>
        Of(row, hasOwnModel, row.Request.Prompt.Output?.Descriptor.Sent);

    /// <summary>Whether a reply was recorded for a request, or for the form in which version 0.2.0 sent it.</summary>
    public static bool Fits(RecordedReply reply, FilledRow row) =>
        reply.Request == Of(row, hasOwnModel: reply.Model is null)
        || (
            row.Request.Prompt.Output?.Descriptor.FormerlySent is { } former
            && reply.Request == Of(row, reply.Model is null, former)
        );

    public static string OfText(string text) =>
        Convert.ToHexString(Hashes.Sha256(Encoding.UTF8.GetBytes(text)))[..Length].ToLowerInvariant();

    private static string Of(FilledRow row, bool hasOwnModel, JsonElement? schema)
    {
        // A template may print the schema.
        var (sent, hashed) = (row.Request.Prompt.Output?.Descriptor.Sent.GetRawText(), schema?.GetRawText());
        string Hashed(AIContent content) =>
            sent == hashed ? Describe(content) : Describe(content).Replace(sent!, hashed);

        var prompt = row.Request.Prompt;
        var settings = prompt.Settings.InForce.Where(setting =>
            setting.Key != Descriptor.CacheSetting && (hasOwnModel || setting.Key != "model")
        );
        var tools = prompt.Settings.Tools;
        object?[] parts =
        [
            row.Request.Messages.Select(message =>
                new object[] { message.Role.Value, message.Contents.Select(Hashed) }
            ),
            settings.Select(setting => new[] { setting.Key, JsonValues.From(setting.Value) }),
            tools.Length == 0 ? null : tools.Select(tool => JsonValues.From(tool.Json)),
            ValueOf(schema),
            .. row.Case.Tools.Select(answer => $"{answer.Key}={answer.Value}").Order(StringComparer.Ordinal),
        ];
        return OfText(JsonPrinter.Print(parts, indent: 0));
    }

    private static object? ValueOf(JsonElement? json) => json is { } given ? JsonValues.From(given) : null;

    private static string Describe(AIContent content) =>
        MediaContent.AddressOf(content) ?? TokenCounter.TextOf(content) ?? "";
}
