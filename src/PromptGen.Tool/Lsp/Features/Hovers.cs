using PromptGen.Compiler.Model;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>A name's type and description, and the size of the prompt that it stands in.</summary>
internal static class Hovers
{
    private const int MostMeanings = 5;

    public static Hover? At(EditedFile file, Position position)
    {
        var meanings = file.MeaningsAt(position);
        if (meanings.Count == 0)
            return null;

        var texts = meanings.Select(meaning => Describe(meaning, file)).Distinct().ToList();
        var parts = texts.Take(MostMeanings).ToList();
        if (texts.Count > MostMeanings)
            parts.Add($"And {texts.Count - MostMeanings} more, in other prompts that include this file.");

        // With errors, or without the syntax that an includer gives it, a count would be of some other text.
        if (file.Own?.Prompt is { HasErrors: false, Source.DependsOnIncluder: false } prompt)
            parts.Add(
                $"This prompt: {Terminal.Count(Tokens.Count(prompt), "token")} ({Tokens.Encoding}, without values)"
            );
        return new Hover(new("markdown", string.Join("\n\n", parts)), TextRange.Of(meanings[0].Reference.Span));
    }

    private static string Describe(Meaning meaning, EditedFile file)
    {
        var symbol = meaning.Symbol;
        var dialect = meaning.Unit.Prompt.Files.FirstOrDefault(one => one.File == file.Source)?.Document.Dialect;
        var function = symbol is { Kind: SymbolKind.Function, Definition: null }
            ? dialect?.Functions.Find(symbol.Name)
            : null;
        var heading =
            function is not null ? Labels.Of(function)
            : meaning.Reference.Type is { } type ? $"{symbol.Name}: {Labels.Of(type)}"
            : symbol.Name;
        return $"```text\n({symbol.Kind.ToString().ToLowerInvariant()}) {heading}\n```\n{symbol.Description}".TrimEnd();
    }
}
