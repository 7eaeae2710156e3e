using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Projects;

/// <summary>Where the source declares a C# type, and each of its members, and whether it has <see cref="OwnCode"/>.</summary>
internal sealed record TypeDeclaration(Place? Place, Dictionary<string, Place> Members, bool RunsCode)
{
    /// <param name="compilation">The project.</param>
    /// <param name="name">The type's full name, as C#.</param>
    public static TypeDeclaration? Find(Compilation compilation, string name)
    {
        if (compilation.SyntaxTrees.FirstOrDefault() is not { } anyFile)
            return null;

        var type = compilation
            .GetSemanticModel(anyFile)
            .GetSpeculativeTypeInfo(
                0,
                SyntaxFactory.ParseTypeName(name),
                SpeculativeBindingOption.BindAsTypeOrNamespace
            )
            .Type;
        if (type is null)
            return null;

        var members = new Dictionary<string, Place>();
        foreach (var member in WithBases(type).SelectMany(owner => owner.GetMembers()))
        {
            if (member is IPropertySymbol or IFieldSymbol && PlaceOf(member) is { } place)
                members.TryAdd(member.Name, place);
        }

        return new(PlaceOf(type), members, WithBases(type).Any(OwnCode.IsIn));
    }

    private static IEnumerable<ITypeSymbol> WithBases(ITypeSymbol type) =>
        type.BaseType is { } parent ? WithBases(parent).Prepend(type) : type.AllInterfaces.Prepend(type);

    private static Place? PlaceOf(ISymbol symbol)
    {
        if (symbol.Locations.FirstOrDefault(location => location.IsInSource) is not { } location)
            return null;

        var (span, lines) = (location.SourceSpan, location.GetLineSpan());
        var (start, end) = (lines.StartLinePosition, lines.EndLinePosition);
        return new Place(lines.Path, span.Start, span.End, start.Line, start.Character, end.Line, end.Character);
    }
}
