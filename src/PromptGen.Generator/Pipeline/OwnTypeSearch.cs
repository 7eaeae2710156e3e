using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Pipeline;

/// <summary>The names in the library's namespace that are settled before any prompt claims one.</summary>
internal sealed record SettledNames(string ClassName, Sequence<string> OwnTypes);

/// <summary>Finds the project's types that generated code would clash with. Only optional files give way to them, so it looks only if there are some.</summary>
internal sealed record OwnTypeSearch(ProjectSettings Settings, bool IsNeeded)
{
    public SettledNames Run(Compilation compilation, CancellationToken cancellation)
    {
        var space = IsNeeded ? compilation.Assembly.GlobalNamespace : null;
        foreach (var name in Settings.Namespace.Split('.'))
            space = space?.GetNamespaceMembers().FirstOrDefault(inner => inner.Name == name.TrimStart('@'));
        return new SettledNames(Settings.ClassName, new(space is null ? [] : TypesIn(space, "", cancellation)));
    }

    private static IEnumerable<string> TypesIn(INamespaceSymbol space, string prefix, CancellationToken cancellation) =>
        space
            .GetTypeMembers()
            .Where(type => type.Arity == 0 && !IsPartial(type, cancellation))
            .Select(type => prefix + type.Name)
            .Concat(
                space.GetNamespaceMembers().SelectMany(inner => TypesIn(inner, $"{prefix}{inner.Name}.", cancellation))
            );

    // A partial type is how a project adds to a generated one.
    private static bool IsPartial(INamedTypeSymbol type, CancellationToken cancellation) =>
        type.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax(cancellation) is TypeDeclarationSyntax declaration
            && declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        );
}
