using System.Text.RegularExpressions;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;

namespace PromptGen.Tool.Lsp.Completing;

/// <summary>Finishes a half-typed file so that it parses, since only then does the binder know its variables and their types.</summary>
internal static class Drafts
{
    /// <summary>Ends the word at the cursor. A name that ends in it is the draft's own, and is never offered.</summary>
    public const string Filler = "zzcursor";

    private static readonly Regex BlockTag = new(
        @"\{%[-+]?\s*(?<closes>end)?(?<statement>for|if|unless|case|macro|capture)\b"
            + @"|\{\{~?(?:#|(?<closes>/))(?<section>[\w.]+)"
            + @"|\{\{[-~]?\s*(?:for|if|case|while|capture|func|(?<closes>end))\b"
    );

    /// <summary>The first draft that parses, or else the file as it is. Offsets up to the cursor are those of the file.</summary>
    public static CheckedUnit Check(EditedFile file, CheckedUnit own, OpenTag tag, CancellationToken cancellation)
    {
        var source = file.Source;
        var draft = Texts(tag)
            .Select(text => new SourceFile(source.Path, source.FullPath, text) { Syntax = source.Syntax })
            .Select(text => file.Root.ParseDraft(text, cancellation))
            .FirstOrDefault(parsed => parsed.IsParsed);
        return draft is null ? own : file.Root.CheckDraft(draft, cancellation);
    }

    public static SourceFile Inserting(SourceFile file, int offset, string text) =>
        new(file.Path, file.FullPath, file.Text.Insert(offset, text)) { Syntax = file.Syntax };

    private static IEnumerable<string> Texts(OpenTag tag)
    {
        var text = tag.Typed.File.Text;
        var end = tag.End ?? tag.Typed.End;
        var rest = tag.End is null ? tag.OpenQuote?.Text[0] + tag.Closer : text[tag.Typed.End..end];
        var after = text[end..];
        var asText = new string('z', tag.Typed.Length) + Filler;

        // The tag is kept if it can be, because it may open a block that ends later.
        string[] beginnings = [text[..tag.Typed.End] + Filler + rest, text[..tag.Typed.Start] + asText];
        return beginnings
            .SelectMany(start => new[] { start + after, start + MissingEnds(start + after) + after })
            .Distinct();
    }

    /// <summary>The end tags of the blocks that have none, innermost first.</summary>
    private static string MissingEnds(string text)
    {
        var owed = new List<string>();
        foreach (Match tag in BlockTag.Matches(text))
        {
            var end =
                tag.Groups["statement"] is { Success: true } statement ? $"{{% end{statement.Value} %}}"
                : tag.Groups["section"] is { Success: true } section ? $"{{{{/{section.Value}}}}}"
                : "{{ end }}";
            if (!tag.Groups["closes"].Success)
                owed.Insert(0, end);
            else
                owed.Remove(end);
        }

        return string.Concat(owed);
    }
}
