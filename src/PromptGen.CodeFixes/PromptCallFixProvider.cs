using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.CodeFixes;

/// <summary>Fixes calls of prompts: adds the input that a route value needs, and names swapped arguments.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class PromptCallFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("PG0301", "PG0302");

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            var node = root?.FindNode(
                diagnostic.Location.SourceSpan,
                getInnermostNodeForTie: diagnostic.Id == "PG0301"
            );
            if (
                diagnostic.Properties.GetValueOrDefault("Parameter") is { } parameter
                && node is InvocationExpressionSyntax call
            )
                Offer(
                    $"Add the input '{parameter}'",
                    call.ArgumentList,
                    call.ArgumentList.AddArguments(
                        Named(SyntaxFactory.Argument(SyntaxFactory.IdentifierName(parameter)), parameter)
                    )
                );
            else if (
                diagnostic.Properties.GetValueOrDefault("Names") is { } names
                && node?.FirstAncestorOrSelf<ArgumentListSyntax>() is { } list
            )
                Offer("Name the arguments", list, NameAll(list, names.Split(',')));

            void Offer(string title, SyntaxNode old, SyntaxNode corrected) =>
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        _ => Task.FromResult(context.Document.WithSyntaxRoot(root!.ReplaceNode(old, corrected))),
                        diagnostic.Id
                    ),
                    diagnostic
                );
        }
    }

    private static ArgumentListSyntax NameAll(ArgumentListSyntax list, string[] names)
    {
        var positional = list.Arguments.Where(argument => argument.NameColon is null).ToList();
        return list.ReplaceNodes(positional, (argument, _) => Named(argument, names[positional.IndexOf(argument)]));
    }

    private static ArgumentSyntax Named(ArgumentSyntax argument, string name) =>
        argument
            .WithoutLeadingTrivia()
            .WithNameColon(SyntaxFactory.NameColon(name).WithTrailingTrivia(SyntaxFactory.Space))
            .WithLeadingTrivia(argument.GetLeadingTrivia());
}
