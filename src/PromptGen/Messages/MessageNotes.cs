using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>
/// What a message tells PromptGen's middleware, in its <c>AdditionalProperties</c>. Each note is a text, so that it survives
/// serializing, and no client sends it. A message that suits every client has none.
/// </summary>
internal static class MessageNotes
{
    private const string PromptId = "promptgen.prompt";
    private const string EmptyInputs = "promptgen.empty";
    private const string Answer = "promptgen.answer";

    public static void SetPromptId(ChatMessage message, string id) =>
        (message.AdditionalProperties ??= [])[PromptId] = id;

    public static string? PromptIdOf(ChatMessage message) => Read(message.AdditionalProperties, PromptId);

    /// <summary>Names the inputs that may have left a message blank.</summary>
    public static void SetEmptyInputs(ChatMessage message, IEnumerable<string> names) =>
        (message.AdditionalProperties ??= [])[EmptyInputs] = string.Join("\n", names);

    public static string[] EmptyInputsOf(ChatMessage message) =>
        Read(message.AdditionalProperties, EmptyInputs)?.Split(['\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>For a reply of several messages: whether the service says that this one belongs to the answer.</summary>
    public static void SetIsAnswer(ChatMessage message, bool isAnswer) =>
        (message.AdditionalProperties ??= [])[Answer] = isAnswer ? "yes" : "no";

    public static bool IsAnswer(ChatMessage message) => Read(message.AdditionalProperties, Answer) == "yes";

    // A text that has been serialized comes back as a JsonElement, which prints as that text.
    public static string? Read(AdditionalPropertiesDictionary? notes, string key) =>
        notes?.TryGetValue(key, out var note) == true ? note?.ToString() : null;
}
