using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>Finds the partial classes that already define what a generated class would, so that the generator yields.</summary>
internal static class UserParts
{
    public static bool MayMatter(SyntaxNode node, CancellationToken _) =>
        node is ClassDeclarationSyntax part
        && part.Modifiers.Any(SyntaxKind.PartialKeyword)
        && (DefinesEquality(part) || DefinesJson(part) || MayBePrompt(part));

    public static UserPart Read(GeneratorSyntaxContext context, CancellationToken cancellation)
    {
        var part = (ClassDeclarationSyntax)context.Node;
        var name = context
            .SemanticModel.GetDeclaredSymbol(part, cancellation)
            ?.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return new UserPart(name ?? "", DefinesEquality(part), DefinesJson(part))
        {
            StatesBase = part.BaseList?.Types.FirstOrDefault()?.Type.ToString().Contains("Prompt<") == true,
            PartialNames = new Sequence<string>(MayBePrompt(part) ? PartialNames(part, context.SemanticModel) : []),
        };
    }

    private static bool MayBePrompt(ClassDeclarationSyntax part) =>
        part.Identifier.ValueText.EndsWith("Prompt", StringComparison.Ordinal);

    private static IEnumerable<string> PartialNames(ClassDeclarationSyntax part, SemanticModel model) =>
        part.DescendantTokens()
            .Select(token => token.ValueText)
            .Where(name => name.StartsWith(PartialTypeEmitter.Prefix, StringComparison.Ordinal))
            .Distinct()
            .Where(name => !model.LookupSymbols(part.OpenBraceToken.SpanStart, name: name).IsEmpty);

    private static bool DefinesEquality(ClassDeclarationSyntax part) =>
        part.Members.Any(member =>
            member
                is MethodDeclarationSyntax { Identifier.Text: "Equals" or "GetHashCode" }
                    or OperatorDeclarationSyntax { OperatorToken.Text: "==" }
        );

    private static bool DefinesJson(ClassDeclarationSyntax part) =>
        Mentions(part.AttributeLists, "JsonConverter")
        || part.BaseList?.ToString().Contains("IJsonOnDeserialized") == true
        || part.Members.Any(member =>
            Mentions(member.AttributeLists, "JsonConstructor") || Mentions(member.AttributeLists, "JsonExtensionData")
        )
        || part.Members.Any(member =>
            member is ConstructorDeclarationSyntax { ParameterList.Parameters.Count: 0 }
            && !member.Modifiers.Any(SyntaxKind.StaticKeyword)
        );

    private static bool Mentions(SyntaxList<AttributeListSyntax> lists, string name) =>
        lists.SelectMany(list => list.Attributes).Any(attribute => attribute.Name.ToString().Contains(name));
}
