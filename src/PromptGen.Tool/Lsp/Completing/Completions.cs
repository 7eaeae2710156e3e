using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Completing;

/// <summary>What could be written in place of the <paramref name="Word"/> that ends at the cursor.</summary>
internal sealed record Offer(Span Word, IEnumerable<CompletionItem> Items);

internal static class Completions
{
    public static List<CompletionItem>? At(EditedFile file, Position position, CancellationToken cancellation)
    {
        if (file.Own is not { } own)
            return null;

        var offset = position.OffsetIn(file.Source);
        var offer = OpenTag.At(own.Prompt.Source, offset) is { } tag
            ? new TagCompletion(file, own, tag, cancellation).Find()
            : KeyCompletion.Find(file, offset, cancellation);
        if (offer is null)
            return [];

        // Editors disagree on where a word with '/' or '.' starts, so each item says what it replaces.
        var range = TextRange.Of(offer.Word);
        return
        [
            .. offer
                .Items.DistinctBy(item => item.Label)
                .Select(item => item with { TextEdit = new(range, item.Label) }),
        ];
    }
}
