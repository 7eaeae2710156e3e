using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Messages;
using PromptGen.Values;

namespace PromptGen.Inputs;

/// <summary>What is given to the library's way of counting tokens.</summary>
internal static class TokenCounter
{
    /// <param name="countTokens">The library's.</param>
    /// <param name="promptId">The prompt that needs it.</param>
    /// <param name="need">What the prompt has that does.</param>
    /// <exception cref="PromptException">There is none.</exception>
    public static Func<string, int> Require(Func<string, int>? countTokens, string promptId, string need) =>
        countTokens
        ?? throw new PromptException(
            promptId,
            $"Prompt '{promptId}' has {need}, and nothing to count tokens with. Get the prompt from a library or loader whose options have CountTokens. "
                + "With the packages Microsoft.ML.Tokenizers and Microsoft.ML.Tokenizers.Data.O200kBase, that is: "
                + "var tokenizer = TiktokenTokenizer.CreateForEncoding(\"o200k_base\"); new PromptOptions { CountTokens = text => tokenizer.CountTokens(text) }"
        );

    /// <summary>The texts whose tokens a message has. Media has none.</summary>
    public static IEnumerable<string> TextsOf(ChatMessage message) => message.Contents.Select(TextOf).OfType<string>();

    public static string? TextOf(AIContent content) =>
        content switch
        {
            TextContent text => text.Text,
            TextReasoningContent reasoning => reasoning.Text,
            FunctionCallContent call => call.Name + AsJson(call.Arguments),
            FunctionResultContent result => result.Result as string ?? AsJson(result.Result),
            MessagePart part => TextOf(part.ToContent()),
            _ => null,
        };

    // Clients send tool calls and results through these same options.
    private static string AsJson(object? value)
    {
        if (value is null)
            return "";

        var json = JsonSerializer.SerializeToElement(value, AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(object)));
        return JsonPrinter.Print(JsonValues.From(json), indent: 0);
    }
}
