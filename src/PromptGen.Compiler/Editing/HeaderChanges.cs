using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;

namespace PromptGen.Compiler.Editing;

/// <summary>What a fix can write in a file's front matter. Each is null if the file has no place for it.</summary>
internal static class HeaderChanges
{
    public static Change? Declare(PromptDocument document, string name, string type) =>
        document.Format.Rules.PlainKeysAreInputs && document.FrontMatter.Entry(name) is null
            ? AddLine(document, $"{name}({type}):")
            : null;

    /// <summary>A key that is not there yet, with its value in YAML.</summary>
    public static Change? Add(PromptDocument document, string key, string yaml) =>
        document.HasTomlHeader || document.FrontMatter.Entry(key) is not null ? null : AddKey(document, key, yaml);

    public static Change? SetSyntax(PromptDocument document, Dialect dialect) =>
        document.FrontMatter[FrontMatterKeys.Syntax] is { Text: { } stated } value
            ? new Change(value.Span.Find(stated), dialect.Name)
            : AddKey(document, FrontMatterKeys.Syntax, Word(document, dialect.Name));

    public static Change? Ignore(PromptDocument document, Rule rule)
    {
        var (file, id) = (document.File, Word(document, rule.Id));
        if (document.FrontMatter[FrontMatterKeys.Ignore] is not { } ignored)
            return AddKey(document, FrontMatterKeys.Ignore, $"[{id}]");
        if (!TakesKeys(document))
            return null;
        if (ignored is not DataList)
            return new Change(ignored.Span, $"[{ignored.Span.Text}, {id}]");
        if (ignored.Items is not [var first, ..])
            return Change.Insert(file, ignored.Span.Start + 1, id);

        var lead = file.Between(file.LineStart(first.Span.Start), first.Span.Start).Text;
        return Change.Insert(file, first.Span.Start, id + (lead.Trim() == "-" ? "\n" + lead : ", "));
    }

    private static bool TakesKeys(PromptDocument document) =>
        document.Format.Companion is null
        && document.Header?.Text.TrimStart().StartsWith("{", StringComparison.Ordinal) != true;

    private static string Word(PromptDocument document, string text) => document.HasTomlHeader ? $"\"{text}\"" : text;

    private static Change? AddKey(PromptDocument document, string key, string value) =>
        AddLine(document, document.HasTomlHeader ? $"{key} = {value}" : $"{key}: {value}");

    private static Change? AddLine(PromptDocument document, string line)
    {
        if (!TakesKeys(document))
            return null;

        // In TOML, a key after a table would belong to that table.
        return document.Header is { } header
            ? Change.Insert(document.File, document.HasTomlHeader ? header.Start : header.End, line + "\n")
            : Change.Insert(document.File, 0, $"---\n{line}\n---\n");
    }
}
