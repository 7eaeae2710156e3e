using System.Text.Json;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;
using PromptGen.Values;

namespace PromptGen.Tool.Running;

/// <summary>Reads what a person typed, on the command line or in a form, as a value for an input.</summary>
internal static class TypedText
{
    /// <summary>Under a name that is no input's, it is a route value, which is text, or what the format supplies, as <c>@history</c> is.</summary>
    public static object? Read(string text, string name, PromptInput? input) =>
        input is null ? Read(text, name.StartsWith('@') ? PromptType.Any : PromptType.String) : Read(text, input);

    /// <summary>As <see cref="Read(string, PromptType)"/>. Where text is only a guess that changes the result, JSON is read too.</summary>
    public static object? Read(string text, PromptInput input) =>
        Read(text, input.Guess?.Doubts(input.Name).Any() == true ? PromptType.Any : input.Type);

    /// <summary>Text for an input that takes text, else JSON. What is not JSON stays text, for the input's own check to judge.</summary>
    public static object? Read(string text, PromptType type) =>
        !type.IsText && !type.IsDate && type is not MediaType && TryParse(text, out _) is { } json
            ? JsonValues.From(json)
            : text;

    public static JsonElement? TryParse(string text, out string? fault)
    {
        try
        {
            fault = null;
            return JsonElement.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
        }
        catch (JsonException error)
        {
            fault =
                $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: {error.Message.Split(" LineNumber:")[0]}";
            return null;
        }
    }
}
