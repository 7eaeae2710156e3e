using Microsoft.Extensions.AI;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Messages;

namespace PromptGen.Tool.Describing;

/// <summary>Says where a prompt's stable text ends.</summary>
internal static class CachedPrefix
{
    private const int ShownCharacters = 40;

    /// <summary>The earliest place in its files, or null if it asks for no cache.</summary>
    public static string? EndIn(CompiledPrompt prompt)
    {
        if (!prompt.SettingsInEachEnvironment.Any(SettingsReader.AsksForCache))
            return null;

        return
            prompt.Body.Descendants().FirstOrDefault(statement => statement is BoundMark { Kind: MarkKind.PerCall })
                is { Span: var at }
            ? $"ends in {at.File.Path}, line {at.ToPlace().Line + 1}, column {at.ToPlace().Column + 1}"
            : "is the whole prompt";
    }

    /// <summary>How many characters of a message's text stand before its cache mark, or null if it has none.</summary>
    public static int? EndIn(ChatMessage message) =>
        CacheMark
            .Of(message.AdditionalProperties)
            ?.Divide(message.Contents)
            .Before.OfType<TextContent>()
            .Sum(part => part.Text.Length);

    /// <summary>A sentence for each mark of one rendering.</summary>
    public static IEnumerable<string> Describe(IList<ChatMessage> messages) =>
        from index in Enumerable.Range(0, messages.Count)
        let end = EndIn(messages[index])
        where end is not null
        let words = messages[index].Text[Math.Max(0, end.Value - ShownCharacters)..end.Value].ReplaceLineEndings(" ")
        select $"A cached prefix ends in message {index + 1} ({messages[index].Role}), after {end} characters: ...{words}";
}
