using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Renaming;

/// <summary>Finds the edits that one C# file needs. It goes by symbols, so a name that only looks the same is left alone.</summary>
/// <param name="model">The file, in the compilation before the rename.</param>
/// <param name="library">The generated entry class.</param>
/// <param name="names">What changes.</param>
internal sealed class CallerRewriter(SemanticModel model, INamedTypeSymbol library, NameMap names)
{
    private readonly string _root = library.ContainingNamespace.ToDisplayString();
    private readonly List<TextEdit> _edits = [];
    private readonly SortedSet<string> _needed = new(StringComparer.Ordinal);
    private readonly HashSet<string> _imported = [];

    public List<TextEdit> FindEdits()
    {
        var root = model.SyntaxTree.GetCompilationUnitRoot();
        var usings = root.DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .OfType<UsingDirectiveSyntax>()
            .ToList();
        _imported.UnionWith(usings.Where(one => one.Alias is null).Select(one => one.Name?.ToString() ?? ""));

        var words = names.OldWords;
        foreach (
            var token in root.DescendantTokens(descendIntoTrivia: true)
                .Where(token => token.IsKind(SyntaxKind.IdentifierToken) && words.Contains(token.ValueText))
        )
        {
            var found = token.Parent is SimpleNameSyntax use ? model.GetSymbolInfo(use) : default;
            Rewrite(
                token,
                found.Symbol
                    ?? found.CandidateSymbols.FirstOrDefault()
                    ?? (token.Parent is TypeDeclarationSyntax declaration ? model.GetDeclaredSymbol(declaration) : null)
            );
        }

        var lineBreak = root.ToFullString().Contains("\r\n") ? "\r\n" : "\n";
        var at = root.Usings.Count > 0 ? root.Usings.Last().FullSpan.End : 0;
        if (_needed.Except(_imported).ToList() is { Count: > 0 } missing)
            Replace(new TextSpan(at, 0), string.Concat(missing.Select(name => $"using {name};{lineBreak}")));
        return _edits;
    }

    /// <summary>The whole dotted name that ends in this one.</summary>
    private static SyntaxNode Whole(SyntaxNode name) =>
        (name.Parent as QualifiedNameSyntax)?.Right == name
        || (name.Parent as MemberAccessExpressionSyntax)?.Name == name
            ? name.Parent!
            : name;

    private string Full(string below) => below.Length == 0 ? _root : $"{_root}.{below}";

    private string? Below(INamespaceSymbol space) =>
        space.ToDisplayString() is var name && name == _root ? ""
        : name.StartsWith(_root + ".", StringComparison.Ordinal) ? name[(_root.Length + 1)..]
        : null;

    private GeneratedName? NameOf(ISymbol? symbol)
    {
        var type = symbol as INamedTypeSymbol ?? symbol?.ContainingType;
        return
            GeneratedSymbols.IsGenerated(type)
            && type!.ContainingAssembly.Name == library.ContainingAssembly.Name
            && Below(type.ContainingNamespace) is { } space
            ? new GeneratedName(
                space,
                symbol is IMethodSymbol { MethodKind: MethodKind.Ordinary } ? symbol.Name : type.Name
            )
            : null;
    }

    private void Rewrite(SyntaxToken token, ISymbol? symbol)
    {
        switch (symbol)
        {
            case INamespaceSymbol space when Below(space) is { } old && names.Namespaces.TryGetValue(old, out var now):
                RewriteNamespace(Whole(token.Parent!), Full(now));
                break;
            case INamedTypeSymbol
            or IMethodSymbol { MethodKind: MethodKind.Constructor }
                when NameOf(symbol) is { } old && names.Types.TryGetValue(old, out var now):
                RewriteType(token, old, now);
                break;
            case IMethodSymbol when NameOf(symbol) is { } old && names.Methods.TryGetValue(old, out var now):
                if (
                    old.Namespace == now.Namespace
                    || !RewritePath(token, old.Namespace, $"{now.Namespace}.{now.Name}".TrimStart('.'))
                )
                    Replace(token.Span, now.Name);
                break;
            case IPropertySymbol { Type: INamedTypeSymbol { TypeKind: TypeKind.Struct } group }
                when NameOf(symbol) is { } owner
                    && NameOf(group) is { } old
                    && names.Namespaces.TryGetValue(old.Namespace, out var now):
                if (!RewritePath(token, owner.Namespace, now))
                    Replace(token.Span, now.Split('.')[^1]);
                break;
            case IParameterSymbol
            or IPropertySymbol
            or IFieldSymbol
                when NameOf(symbol.ContainingSymbol) is { } owner
                    && names.Members.TryGetValue((owner, symbol.Name), out var now):
                KeepInferredName(token);
                Replace(token.Span, Names.Escape(now));
                break;
        }
    }

    /// <summary>In <c>new { prompt.Name }</c> the name is also the new object's, which may be serialized by it.</summary>
    private void KeepInferredName(SyntaxToken token)
    {
        var member = token.Parent!.FirstAncestorOrSelf<AnonymousObjectMemberDeclaratorSyntax>();
        if (member is { NameEquals: null } && member.Expression.GetLastToken() == token)
            Replace(new TextSpan(member.SpanStart, 0), $"{token.Text} = ");
    }

    private void RewriteNamespace(SyntaxNode whole, string name)
    {
        if (whole.Parent is UsingDirectiveSyntax { Alias: null } directive && !_imported.Add(name))
            Replace(
                TextSpan.FromBounds(
                    directive.SpanStart,
                    directive.GetTrailingTrivia().All(trivia => trivia.ToString().Trim().Length == 0)
                        ? directive.FullSpan.End
                        : directive.Span.End
                ),
                ""
            );
        else
            Replace(
                whole.Span,
                (whole.ToString().StartsWith("global::", StringComparison.Ordinal) ? "global::" : "") + name
            );
    }

    private void RewriteType(SyntaxToken token, GeneratedName old, GeneratedName now)
    {
        if (old.Namespace != now.Namespace && Whole(token.Parent!) is var whole && whole != token.Parent)
        {
            Replace(
                whole.Span,
                $"{(whole.ToString().StartsWith("global::", StringComparison.Ordinal) ? "global::" : "")}{Full(now.Namespace)}.{now.Name}"
            );
            return;
        }

        Replace(token.Span, now.Name);
        if (old.Namespace != now.Namespace && names.Namespaces.GetValueOrDefault(old.Namespace) != now.Namespace)
            _needed.Add(Full(now.Namespace));
    }

    /// <summary>Replaces <c>Chat.System</c> in <c>prompts.Chat.System</c>. False if the folders are not written out there, as when one is kept in a variable.</summary>
    private bool RewritePath(SyntaxToken last, string folders, string path)
    {
        var first = (SimpleNameSyntax)last.Parent!;
        foreach (var folder in Enumerable.Reverse(folders.Split('.', StringSplitOptions.RemoveEmptyEntries)))
        {
            var owner = (first.Parent as MemberAccessExpressionSyntax)?.Expression;
            var step = (owner as MemberAccessExpressionSyntax)?.Name ?? (owner as MemberBindingExpressionSyntax)?.Name;
            if (step?.Identifier.ValueText != folder || NameOf(model.GetSymbolInfo(step).Symbol) is null)
                return false;
            first = step;
        }

        Replace(TextSpan.FromBounds(first.SpanStart, last.Span.End), path);
        return true;
    }

    private void Replace(TextSpan span, string text) =>
        _edits.Add(new TextEdit(model.SyntaxTree.FilePath, span.Start, span.End, text));
}
