using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Editing;

/// <summary>The edits that would fix a problem in a prompt's own file.</summary>
internal static class ProblemFixes
{
    /// <param name="problem">One of the prompt's problems.</param>
    /// <param name="prompt">The prompt.</param>
    /// <param name="compile">Checks an edited copy of the prompt's file.</param>
    public static IEnumerable<(string Title, TextEdit Edit)> For(
        Problem problem,
        CompiledPrompt prompt,
        Func<SourceFile, CompiledPrompt> compile
    )
    {
        var document = prompt.Document;

        // A template that is a value within its file would need each edit indented and escaped, so it is only respelled.
        if (document.Body.File.Excerpt is not null)
        {
            foreach (var respelling in Respellings(problem, document.File))
                yield return respelling;
            yield break;
        }

        foreach (var proposal in Proposals(problem, prompt))
        {
            if (proposal.ToEdit() is { } edit && IsSound(compile(edit.ApplyTo(document.File)), prompt, problem))
                yield return (proposal.Title, edit);
        }

        if (problem.Suggestion is { } text)
            yield return (
                $"Change to '{text}'",
                new TextEdit(problem.Place.Path, problem.Place.Start, problem.Place.End, text)
            );
        if (problem.Subject is not { } name)
            yield break;

        if (problem.Rule == Rule.Undeclared && Declaration(document, name, compile) is { } declaration)
            yield return ($"Declare input '{name}'", declaration);
        if (problem.Rule == Rule.Unused && Remove(document, name) is { } removal)
            yield return ($"Remove input '{name}'", removal);
    }

    /// <summary>Declares an input with the narrowest type that fits its uses.</summary>
    private static TextEdit? Declaration(PromptDocument document, string name, Func<SourceFile, CompiledPrompt> compile)
    {
        string[] types = ["str", "str[]", "any"];
        return types
            .Select(type => HeaderChanges.Declare(document, name, type) is { } change ? Change.Merge([change]) : null)
            .OfType<TextEdit>()
            .OrderBy(edit => compile(edit.ApplyTo(document.File)).Problems.Count(problem => problem.Rule.IsError))
            .FirstOrDefault();
    }

    private static IEnumerable<(string Title, TextEdit Edit)> Respellings(Problem problem, SourceFile file)
    {
        static bool IsWord(string text) => text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || c == '_');

        var (path, start, end) = (problem.Place.Path, problem.Place.Start, problem.Place.End);
        return problem.Suggestion is { } text && IsWord(text) && IsWord(file.Saved.Substring(start, end - start))
            ? [($"Change to '{text}'", new TextEdit(path, start, end, text))]
            : [];
    }

    private static IEnumerable<Proposal> Proposals(Problem problem, CompiledPrompt prompt) =>
        problem.Rule == Rule.Lookalike ? new LookalikeFixes(prompt).For(problem)
        : problem.Rule == Rule.RoleLookalike ? RoleFixes.For(prompt)
        : problem.Rule == Rule.TwoReadings && prompt.Document.Format is LiteLlmFormat ? Readings(prompt.Document)
        : [];

    private static IEnumerable<Proposal> Readings(PromptDocument document) =>
        new Dialect[] { JinjaDialect.Instance, HandlebarsDialect.Instance }.Select(dialect => new Proposal(
            $"Set 'syntax: {dialect.Name}'",
            [HeaderChanges.SetSyntax(document, dialect)]
        ));

    // A name such as 'null' is an input in one syntax and a keyword in another. Only a tag that turns into text may take an input with it.
    private static bool IsSound(CompiledPrompt corrected, CompiledPrompt before, Problem problem) =>
        !corrected.HasErrors
        && (problem.Rule == Rule.TwoReadings || !UsedInputs(before).Except(UsedInputs(corrected)).Any());

    private static IEnumerable<string> UsedInputs(CompiledPrompt prompt) =>
        prompt.Inputs.Where(input => input.IsUsed).Select(input => input.Name);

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
