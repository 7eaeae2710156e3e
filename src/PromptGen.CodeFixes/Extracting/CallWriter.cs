using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Writes the call that takes a string's place.</summary>
/// <param name="model">The code, in a project that has the new prompt already.</param>
/// <param name="text">The string.</param>
internal sealed class CallWriter(SemanticModel model, ExpressionSyntax text)
{
    private const int LongestLine = 120;

    private readonly SourceText _source = text.SyntaxTree.GetText();

    /// <summary>The declaration of the constant that the string is the value of, if it is one.</summary>
    public static SyntaxNode? ConstantOf(ExpressionSyntax text) =>
        text.Ancestors().SkipWhile(node => node is ParenthesizedExpressionSyntax).FirstOrDefault()
            is EqualsValueClauseSyntax { Parent.Parent.Parent: { } declaration }
        && declaration.ChildTokens().Any(token => token.IsKind(SyntaxKind.ConstKeyword))
            ? declaration
            : null;

    public List<TextChange> Write(Draft draft, CompiledPrompt prompt, bool usesLibraryInScope)
    {
        var owner = OwnerOfCall(usesLibraryInScope, draft.Notes);
        var method = string.Join(".", [owner, .. prompt.Path.Namespace, prompt.Path.Name]);

        // Named arguments are worked out in the order in which they are written, whatever that of the parameters.
        var arguments = draft.Inputs.ConvertAll(input =>
            $"{Names.Escape(prompt.Inputs.First(known => known.Name == input.Name).Parameter)}: {input.Argument}"
        );
        return
        [
            .. Unconstant(),
            new TextChange(text.Span, $"{Comments()}{method}({Laid(arguments, method.Length)}).Render()"),
        ];
    }

    private TextLine Line => _source.Lines.GetLineFromPosition(text.SpanStart);

    private string LineBreak => _source.ToString().Contains("\r\n") ? "\r\n" : "\n";

    private string NextLine
    {
        get
        {
            var indent = new string([.. Line.ToString().TakeWhile(char.IsWhiteSpace)]);
            return LineBreak + indent + (indent.Contains('\t') ? "\t" : "    ");
        }
    }

    private string Laid(List<string> arguments, int lead)
    {
        var inOneLine = string.Join(", ", arguments);
        var fits = text.SpanStart - Line.Start + lead + inOneLine.Length <= LongestLine;
        return fits || arguments.Count < 2 ? inOneLine : NextLine + string.Join("," + NextLine, arguments);
    }

    /// <summary>Those between the parts of a concatenation, which would otherwise be lost.</summary>
    private string Comments()
    {
        var holes = new StringParts(model).Of(text).OfType<Hole>().ToList();
        var comments = text.DescendantTrivia()
            .Where(trivia => trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia)
            .Where(trivia =>
                text.Span.Contains(trivia.Span) && !holes.Exists(hole => hole.Value.Span.Contains(trivia.Span))
            );
        return string.Concat(comments.Select(comment => comment.ToString() + NextLine));
    }

    /// <summary>A constant field becomes a property: a static field could be read before it is set.</summary>
    private List<TextChange> Unconstant()
    {
        if (ConstantOf(text) is not { } declaration)
            return [];

        var variables = declaration.ChildNodes().OfType<VariableDeclarationSyntax>().Single().Variables;
        if (variables.Count > 1)
            throw new ExtractionException(
                "The string is one of several constants in a declaration. Give it one of its own first."
            );

        var keyword = declaration.ChildTokens().First(token => token.IsKind(SyntaxKind.ConstKeyword));
        return declaration is FieldDeclarationSyntax
            ? [new TextChange(keyword.Span, "static"), new TextChange(variables[0].Initializer!.EqualsToken.Span, "=>")]
            : [new TextChange(TextSpan.FromBounds(keyword.SpanStart, keyword.GetNextToken().SpanStart), "")];
    }

    private INamedTypeSymbol FindLibrary() =>
        GeneratedSymbols.FindLibrary(model.Compilation)
        ?? throw new ExtractionException(
            "PromptGen's generator did not run in this project. Run 'dotnet build' first."
        );

    private string OwnerOfCall(bool usesLibraryInScope, List<string> notes)
    {
        var library = FindLibrary();
        var atHand = LibraryInScope.All(model, text, library);
        if (usesLibraryInScope && atHand.Find(symbol => LibraryInScope.IsSurelySet(symbol, text)) is { } found)
            return Names.Escape(found.Name);

        if (atHand is [var doubtful, ..])
            notes.Add(
                $"The call makes a new {library.Name}, because '{doubtful.Name}' may not be set there. If it is, use it, so that its options and overrides apply."
            );

        return $"new {library.ToMinimalDisplayString(model, text.SpanStart)}()";
    }
}
