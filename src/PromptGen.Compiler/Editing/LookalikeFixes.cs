using System.Text.RegularExpressions;
using PromptGen.Compiler.Checks;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Editing;

/// <summary>The ways to fix text that looks like a placeholder: have it filled, set the syntax, or keep it as text.</summary>
internal sealed class LookalikeFixes(CompiledPrompt prompt)
{
    private static readonly Regex DoubledBrace = new(@"\{\{");

    private readonly PromptDocument _document = prompt.Document;
    private readonly List<Lookalike> _all = LookalikeChecker.Find(prompt, prompt.Source);

    public IEnumerable<Proposal> For(Problem problem)
    {
        if (_all.Find(one => one.Span.ToPlace() == problem.Place) is not { } found)
            return [];

        return found.Kind switch
        {
            _ when found.Tentative is { Escape: null } node =>
            [
                new DeclarationFixes(prompt).Declare(node.Name),
                .. found.Kind == LookalikeKind.Path ? InSyntax(ScribanDialect.Instance) : [],
                AsText([found]),
            ],
            LookalikeKind.Tag =>
            [
                .. InSyntax(ForeignTags.OfStatements(_document.Body.Text)),
                AsText(OfKind(LookalikeKind.Tag)),
            ],
            LookalikeKind.Doubled => [.. InSyntax(ScribanDialect.Instance), AsText([found])],
            LookalikeKind.Position or LookalikeKind.Expression or LookalikeKind.Block => [AsText([found])],
            _ when _document.Dialect.Placeholder(found.Path) is { } text => [Filled(found, text), AsText([found])],
            LookalikeKind.Path => [.. InSyntax(ScribanDialect.Instance), AsText([found])],
            _ => [AsText([found])],
        };
    }

    private List<Lookalike> OfKind(LookalikeKind kind) => _all.FindAll(one => one.Kind == kind);

    // Where no input is declared, a new one is inferred like the others.
    private bool MustDeclare(string name) =>
        _document.Format.Rules.PlainKeysAreInputs
        && prompt.Inputs.Any(input => !input.IsUndeclared)
        && _document.DeclarationOf(name) is null
        && !prompt.References.Any(reference =>
            reference.Symbol is { Kind: SymbolKind.Variable } variable && variable.Name == name
        );

    private Change? Declare(Lookalike found) =>
        HeaderChanges.Declare(_document, found.Name, found.Members.Length > 0 ? "any" : "str");

    private Proposal Filled(Lookalike found, string placeholder)
    {
        var change = new Change(WithBackslash(found), placeholder);
        return MustDeclare(found.Name)
            ? new Proposal($"Declare input '{found.Name}', and change to '{placeholder}'", [Declare(found), change])
            : new Proposal($"Change to '{placeholder}'", [change]);
    }

    private Proposal AsText(List<Lookalike> texts)
    {
        var dialect = _document.Dialect;
        if (dialect.Literal(texts[0].Span.Text) is not null)
            return new Proposal(
                "Escape it",
                [.. texts.Select(text => new Change(WithBackslash(text), dialect.Literal(text.Span.Text)!))]
            );

        var backslashes = _all.Where(text => text.FollowsBackslash)
            .Select(text => new Change(WithBackslash(text), text.Span.Text));
        return new Proposal(
            $"Keep it as text, with 'ignore: [{Rule.Lookalike.Id}]'",
            [HeaderChanges.Ignore(_document, Rule.Lookalike), .. backslashes]
        );
    }

    private IEnumerable<Proposal> InSyntax(Dialect target)
    {
        var title = $"Set 'syntax: {target.Name}'";
        var key = HeaderChanges.SetSyntax(_document, target);
        if (_document.Dialect is ScribanDialect or HandlebarsDialect)
            return [new Proposal(title, [key])];
        if (_document.Dialect is not BracesDialect || HasOtherDoubledBraces() || HasCSharpPlaceholders())
            return [];

        var paths = OfKind(LookalikeKind.Path);
        var declarations = paths
            .GroupBy(path => path.Name, (_, same) => same.First())
            .Where(path => MustDeclare(path.Name))
            .Select(Declare);
        var filled = paths.Select(path => new Change(WithBackslash(path), target.Placeholder(path.Path)!));
        return
        [
            new Proposal(
                title + ", and rewrite the placeholders",
                [key, .. declarations, .. filled, .. PlaceholdersIn(target)]
            ),
        ];
    }

    private bool HasCSharpPlaceholders() =>
        prompt.Source.Nodes.Descendants().Any(node => node is TentativeNode && !prompt.Unfilled.Contains(node.Span));

    // Text that the new syntax would take for a tag, although nothing suggests that it is one.
    private bool HasOtherDoubledBraces()
    {
        var tags = OfKind(LookalikeKind.Doubled).ConvertAll(one => one.Span);
        var body = prompt.Source.Body;
        return body.Matches(DoubledBrace).Any(match => tags.Around(body.At(match).Start) is null);
    }

    private IEnumerable<Change> PlaceholdersIn(Dialect target)
    {
        foreach (var node in prompt.Source.Nodes)
        {
            if (node is PrintNode { Value: NameExpression input })
                yield return new Change(node.Span, target.Placeholder(input.Name)!);
            else if (node is TextNode { IsRaw: true })
                yield return new Change(
                    _document.File.Between(node.Span.Start - 1, node.Span.End),
                    target.Literal(node.Span.Text)!
                );
        }
    }

    private static Span WithBackslash(Lookalike found) =>
        found.FollowsBackslash ? found.Span.File.Between(found.Span.Start - 1, found.Span.End) : found.Span;
}
