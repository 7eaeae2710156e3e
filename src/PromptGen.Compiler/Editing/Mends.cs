using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;

namespace PromptGen.Compiler.Editing;

/// <summary>The edits that would mend a problem in a prompt's own file.</summary>
internal static class Mends
{
    public static IEnumerable<(string Title, TextEdit Edit)> For(Problem problem, CompiledPrompt prompt)
    {
        var document = prompt.Document;
        if (problem.Suggestion is { } text)
            yield return (
                $"Change to '{text}'",
                new TextEdit(problem.Place.Path, problem.Place.Start, problem.Place.End, text)
            );
        if (problem.Subject is not { } name)
            yield break;

        if (problem.Rule == Rule.Undeclared && Declare(document, name) is { } declaration)
            yield return ($"Declare input '{name}'", declaration);
        if (problem.Rule == Rule.Unused && Remove(document, name) is { } removal)
            yield return ($"Remove input '{name}'", removal);
    }

    private static TextEdit? Declare(PromptDocument document, string name)
    {
        if (!document.Format.Rules.PlainKeysAreInputs || document.FrontMatter.Entry(name) is not null)
            return null;

        return document.Header is { } header
            ? header.Text.TrimStart().StartsWith("{", StringComparison.Ordinal)
                ? null
                : TextEdit.Insert(document.File, header.End, $"{name}(str):\n")
            : TextEdit.Insert(document.File, 0, $"---\n{name}(str):\n---\n");
    }

    private static TextEdit? Remove(PromptDocument document, string name)
    {
        var input = document.Inputs.Find(known => known.Name == name);
        if (
            input is not { Default: null, Rules: null }
            || input.Span.File != document.File
            || Find(document.FrontMatter, input.Span.Start) is not { } entry
        )
            return null;

        // Only an entry that has its lines to itself can go without touching its neighbours.
        var file = document.File;
        var start = file.LineStart(entry.KeySpan.Start);
        var last = Math.Max(entry.KeySpan.End, entry.Value.Span.Start + entry.Value.Span.Text.TrimEnd().Length);
        var end = file.LineEnd(last);
        var rest = file.Between(last, end).Text.TrimStart(' ', '}', ']');
        return
            file.Between(start, entry.KeySpan.Start).Text.Trim().Length == 0
            && (rest.Length == 0 || rest[0] == '#')
            && (entry.Value is not DataScalar || file.Between(last, end).Text.Trim() is not ("}" or "]"))
            ? TextEdit.Replace(file.Between(start, Math.Min(file.Text.Length, end + 1)), "")
            : null;
    }

    private static DataEntry? Find(DataNode map, int offset) =>
        map
            .Entries.Select(entry =>
                entry.KeySpan.Start <= offset && offset < entry.KeySpan.End ? entry : Find(entry.Value, offset)
            )
            .FirstOrDefault(entry => entry is not null);
}
