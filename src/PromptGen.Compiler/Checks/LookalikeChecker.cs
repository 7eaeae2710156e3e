using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns of text that looks like a placeholder or a tag, and reaches the model unfilled.</summary>
internal static class LookalikeChecker
{
    private const int MostInAFile = 20;

    public static IEnumerable<Problem> Check(CompiledPrompt prompt) =>
        prompt
            .Files.Where(file => !file.Document.Ignored.Contains(Rule.Lookalike.Id))
            .SelectMany(file => WorthSaying(Find(prompt, file)).Select(found => Describe(found, file.Document)))
            .Concat(TwoReadingsInPartials(prompt));

    /// <summary>Those that count in one of a prompt's files, each with its name as the prompt spells it.</summary>
    public static List<Lookalike> Find(CompiledPrompt prompt, ParsedPrompt file)
    {
        if (file.Lookalikes.Count == 0)
            return [];

        var known = KnownNames(prompt, file).ToLookup(Spelling.Loose);
        Lookalike? Counted(Lookalike found) =>
            known[Spelling.Loose(found.Name)].OrderBy(name => name != found.Name).FirstOrDefault() is { } name
                ? found with
                {
                    Name = name,
                }
            : found.IsEvident ? found
            : null;
        // Whether a partial's names are declared is up to its includers.
        var isLonePartial = prompt.Path.Role == FileRole.Partial;
        bool IsSent(Lookalike found) =>
            found.Tentative is null || (!isLonePartial && prompt.Unfilled.Contains(found.Span));
        return [.. file.Lookalikes.Where(IsSent).Select(Counted).OfType<Lookalike>()];
    }

    // A partial whose guessed syntax is its includer's too was guessed rightly.
    private static bool IsGuessedRightly(PromptDocument partial, PromptDocument includer) =>
        partial.Dialect == includer.Dialect && partial.Format.GuessesSyntax(partial) && !partial.InheritsSyntax;

    private static IEnumerable<Problem> TwoReadingsInPartials(CompiledPrompt prompt) =>
        prompt
            .Includes.Where(use => !IsGuessedRightly(use.Target.Document, use.From.Document))
            .Select(use => use.Target)
            .Where(file => !file.Document.Ignored.Contains(Rule.TwoReadings.Id))
            .SelectMany(file => file.Problems.Where(problem => problem.Rule == Rule.TwoReadings));

    private static IEnumerable<string> KnownNames(CompiledPrompt prompt, ParsedPrompt file)
    {
        var keys = file.Document.Inputs.Where(key =>
            !key.IsPlain
            || !(
                key.Name is FrontMatterKeys.Description or FrontMatterKeys.Version || ModelSettings.IsSetting(key.Name)
            )
        );
        var named = prompt
            .References.Select(reference => reference.Symbol)
            .Where(symbol => symbol.Kind is SymbolKind.Variable or SymbolKind.Argument);
        return prompt
            .Inputs.Where(input => !input.IsSpecial)
            .Select(input => input.Name)
            .Concat(keys.Select(key => key.Name))
            .Concat(named.Select(symbol => symbol.Name))
            .Concat(prompt.Includes.SelectMany(use => use.Node.Arguments).Select(one => one.Name).OfType<string>())
            .Where(name => Spelling.Loose(name).Length > 0)
            .Distinct();
    }

    // All tags of a file have one cause.
    private static IEnumerable<Lookalike> WorthSaying(List<Lookalike> all)
    {
        var firstTag = all.Find(found => found.Kind == LookalikeKind.Tag);
        return all.Where(found => found.Kind != LookalikeKind.Tag || found == firstTag).Take(MostInAFile);
    }

    private static Problem Describe(Lookalike found, PromptDocument document)
    {
        var dialect = document.Dialect;
        var placeholder = dialect.Placeholder(found.Path);
        var advice = found.Kind switch
        {
            _ when found.Tentative is { } node => LookalikeProblems.ForUndeclared(
                node.Name,
                node.Members.Count > 0 ? "YourType" : FormatBinder.TypeFor(node.Format ?? "")?.Names[0] ?? "str"
            ),
            LookalikeKind.Format when dialect.Functions.Find("format")?.Role == FunctionRole.Format =>
                LookalikeProblems.ForFormat(found.Path),
            LookalikeKind.Tag => LookalikeProblems.ForTag(
                ForeignTags.OfStatements(document.Body.Text).Name,
                dialect.Name,
                document.Format.TakesSyntaxKey
            ),
            LookalikeKind.Doubled => LookalikeProblems.ForDoubled,
            LookalikeKind.Block => LookalikeProblems.ForBlock,
            LookalikeKind.Position => LookalikeProblems.ForPosition(dialect.Placeholder("name")!),
            LookalikeKind.Format or LookalikeKind.Expression => LookalikeProblems.ForComputed(
                placeholder ?? dialect.Placeholder("value")!
            ),
            _ when placeholder is null => LookalikeProblems.ForMembers(found.Path, document.Format.TakesSyntaxKey),
            _ => $"Write '{placeholder}'.",
        };
        return LookalikeProblems.Unfilled(found.Span, found.FollowsBackslash, advice, dialect.Literal(found.Span.Text));
    }
}
