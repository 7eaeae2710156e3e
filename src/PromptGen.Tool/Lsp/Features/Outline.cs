using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>A file's inputs, messages, headings, includes and functions, in the order that they stand in.</summary>
internal static class Outline
{
    public static List<DocumentSymbol>? Of(EditedFile file)
    {
        if (file.Own?.Prompt is not { } prompt)
            return null;

        var body = prompt.Source.Body;
        var inputs = prompt
            .Inputs.Where(input => !input.IsSpecial)
            .Select(input => new Item(input.Name, Labels.Of(input.Type), OutlineKind.Variable, input.Span));
        var headings = MarkdownSections
            .Headings(body)
            .Select(heading => new Item(
                heading.Title,
                "heading",
                OutlineKind.String,
                body.File.Between(heading.Start, body.File.LineEnd(heading.Start))
            ));
        var nodes = prompt
            .Source.Nodes.Descendants()
            .Where(node => node is not RoleNode || prompt.Format != MessageFormat.Text)
            .Select(ItemOf)
            .OfType<Item>();
        return
        [
            .. from item in inputs.Concat(headings).Concat(nodes)
            where item.Span.File?.Host == file.Source && !string.IsNullOrWhiteSpace(item.Name)
            orderby item.Span.InHost.Start
            let range = TextRange.Of(item.Span)
            select new DocumentSymbol(item.Name, item.Detail, item.Kind, range, range),
        ];
    }

    private static Item? ItemOf(Node node) =>
        node switch
        {
            RoleNode { Role: LiteralExpression { Value: string role } } => new(
                role,
                "message",
                OutlineKind.Namespace,
                node.Span
            ),
            IncludeNode include => new(include.Path, "include", OutlineKind.File, include.PathSpan),
            FunctionNode { Target: var name } => new(name.Name, "function", OutlineKind.Function, name.Span),
            _ => null,
        };

    private sealed record Item(string Name, string Detail, OutlineKind Kind, Span Span);
}
