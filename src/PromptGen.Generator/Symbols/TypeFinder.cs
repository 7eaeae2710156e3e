using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Symbols;

/// <summary>Finds the C# type that a prompt names: in full, from the project's root namespace, or by its bare name if only one type has it.</summary>
internal sealed class TypeFinder(
    Compilation compilation,
    string rootNamespace,
    SiblingTypes siblings,
    CancellationToken cancellation
)
{
    private static readonly string[] Imported = ["System.Collections.Generic", "System", "System.Text.Json"];

    private static readonly Dictionary<string, SpecialType> Keywords = new()
    {
        ["string"] = SpecialType.System_String,
        ["str"] = SpecialType.System_String,
        ["int"] = SpecialType.System_Int32,
        ["long"] = SpecialType.System_Int64,
        ["short"] = SpecialType.System_Int16,
        ["byte"] = SpecialType.System_Byte,
        ["uint"] = SpecialType.System_UInt32,
        ["ulong"] = SpecialType.System_UInt64,
        ["char"] = SpecialType.System_Char,
        ["float"] = SpecialType.System_Single,
        ["double"] = SpecialType.System_Double,
        ["decimal"] = SpecialType.System_Decimal,
        ["bool"] = SpecialType.System_Boolean,
        ["object"] = SpecialType.System_Object,
    };

    private string? _fault;

    /// <param name="name">The type as the prompt writes it.</param>
    /// <param name="fault">Why the name cannot be used, if it is not simply unknown.</param>
    public ITypeSymbol? Find(string name, out string? fault)
    {
        _fault = null;
        var type =
            TypeNames.CanBeCSharp(name)
            && SyntaxFactory.ParseTypeName(name.Replace("global::", "")) is { ContainsDiagnostics: false } syntax
                ? Resolve(syntax)
                : null;
        fault =
            type is null ? _fault
            : type.IsStatic
            || type.IsRefLikeType
            || type.TypeKind == TypeKind.Delegate
            || type.SpecialType == SpecialType.System_Void
                ? $"'{name}' cannot be an input or a reply, because no object can hold one. Use a class, record, struct or enum."
            : !compilation.IsSymbolAccessibleWithin(type, compilation.Assembly)
            || type is INamedTypeSymbol { IsFileLocal: true }
                ? $"'{name}' is not visible to generated code. Make it internal or public."
            : null;
        return type;
    }

    public IEnumerable<string> SimilarTo(string name)
    {
        var bare = name.Substring(name.LastIndexOf('.') + 1);
        return compilation
            .GetSymbolsWithName(
                candidate => candidate == bare || Spelling.Closest(bare, [candidate]) is not null,
                SymbolFilter.Type,
                cancellation
            )
            .Select(type => bare == name ? type.Name : type.ToDisplayString())
            .OrderBy(candidate => candidate, StringComparer.Ordinal);
    }

    private static IEnumerable<SimpleNameSyntax> Parts(NameSyntax name) =>
        name is QualifiedNameSyntax qualified
            ? Parts(qualified.Left).Append(qualified.Right)
            : [(SimpleNameSyntax)name];

    private static IEnumerable<INamedTypeSymbol> Named(INamespaceSymbol space, string name) =>
        space.GetTypeMembers(name).Concat(space.GetNamespaceMembers().SelectMany(inner => Named(inner, name)));

    private ITypeSymbol? Resolve(TypeSyntax syntax) =>
        syntax switch
        {
            _ when Keywords.TryGetValue(syntax.ToString().Trim(), out var special) => compilation.GetSpecialType(
                special
            ),
            ArrayTypeSyntax array => Resolve(array.ElementType) is { } item
                ? compilation.CreateArrayTypeSymbol(item)
                : null,
            NullableTypeSyntax nullable => Resolve(nullable.ElementType) is not { } inner ? null
            : inner.IsValueType ? compilation.GetSpecialType(SpecialType.System_Nullable_T).Construct(inner)
            : inner.WithNullableAnnotation(NullableAnnotation.Annotated),
            SimpleNameSyntax or QualifiedNameSyntax => ResolveName([.. Parts((NameSyntax)syntax)]),
            _ => null,
        };

    private ITypeSymbol? ResolveName(List<SimpleNameSyntax> parts)
    {
        var last = parts[parts.Count - 1];
        var found = Walk("", parts)
            ?? Walk(rootNamespace, parts)
            ?? (parts.Count == 1 ? Bare(last) : null)
            ?? Imported.Select(space => Walk(space, parts)).FirstOrDefault(type => type is not null);
        var name = string.Join(".", parts.Select(part => part.ToString()));
        if (found is null && _fault is null && siblings.Find(name) is not null)
            return compilation.CreateErrorTypeSymbol(null, name, 0);
        if (found is null || _fault is not null || last is not GenericNameSyntax generic)
            return _fault is null ? found : null;

        var arguments = generic.TypeArgumentList.Arguments.Select(Resolve).OfType<ITypeSymbol>().ToList();
        return arguments.Count == found.Arity ? found.Construct(arguments.ToArray()) : null;
    }

    private INamedTypeSymbol? Walk(string space, List<SimpleNameSyntax> parts)
    {
        IEnumerable<INamespaceOrTypeSymbol> scopes = [compilation.GlobalNamespace];
        foreach (
            var name in space
                .Split(['.'], StringSplitOptions.RemoveEmptyEntries)
                .Concat(parts.Select(part => part.Identifier.ValueText))
        )
            scopes =
            [
                .. scopes.SelectMany(scope => scope.GetMembers(name.TrimStart('@'))).OfType<INamespaceOrTypeSymbol>(),
            ];

        return scopes
            .OfType<INamedTypeSymbol>()
            .Where(type => type.Arity == parts[parts.Count - 1].Arity)
            .OrderByDescending(type => compilation.IsSymbolAccessibleWithin(type, compilation.Assembly))
            .FirstOrDefault();
    }

    private INamedTypeSymbol? Bare(SimpleNameSyntax syntax)
    {
        var name = syntax.Identifier.ValueText;
        var found = compilation
            .GetSymbolsWithName(name, SymbolFilter.Type, cancellation)
            .OfType<INamedTypeSymbol>()
            .Where(type => type.Arity == syntax.Arity)
            .ToList();
        if (found.Count == 0)
        {
            found.AddRange(
                compilation
                    .SourceModule.ReferencedAssemblySymbols.Where(assembly =>
                        assembly.Name.Split('.')[0] is not ("System" or "Microsoft" or "netstandard" or "mscorlib")
                        && assembly.TypeNames.Contains(name)
                    )
                    .SelectMany(assembly => Named(assembly.GlobalNamespace, name))
                    .Where(type => type.Arity == syntax.Arity && type.DeclaredAccessibility == Accessibility.Public)
            );
        }

        if (found.Count > 1)
            _fault =
                $"'{name}' could be {string.Join(" or ", found.Select(type => type.ToDisplayString()).OrderBy(one => one, StringComparer.Ordinal))}. Write the full name.";
        return found.FirstOrDefault();
    }
}
