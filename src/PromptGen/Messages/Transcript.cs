using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>A conversation as text, for logs and people.</summary>
internal static class Transcript
{
    public static string Of(List<MessageDraft> drafts) =>
        string.Join(
            "\n",
            MessageDraft.Settle(drafts).Select(draft => $"{draft.Role}:\n{string.Join("\n", PartsOf(draft))}\n")
        );

    public static string Describe(AIContent content) =>
        content switch
        {
            TextContent text => text.Text,
            UriContent link => $"[{link.MediaType}: {link.Uri.OriginalString}]",
            DataContent data => $"[{data.MediaType}: {data.Data.Length} bytes]",
            FunctionCallContent call => $"[call of {call.Name}]",
            FunctionResultContent result => $"[result: {result.Result}]",
            _ => $"[{content.GetType().Name}]",
        };

    private static IEnumerable<string> PartsOf(MessageDraft draft) =>
        draft.Given?.Contents.Select(Describe) ?? draft.Parts.Select(Describe);

    private static string Describe(MessagePart part) =>
        part switch
        {
            { Content: { } content } => Describe(content),
            { Tool: { } mark } => $"{mark.Line}\n{part.Text}",
            _ => part.Text,
        };
}
