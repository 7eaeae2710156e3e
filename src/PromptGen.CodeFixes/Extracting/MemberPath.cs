using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>A variable and the members that a hole reads from it, where a template would read the same ones.</summary>
/// <param name="Root">The variable.</param>
/// <param name="RootType">Its type.</param>
/// <param name="Members">The rest as it is written: <c>.Customer?.Name</c>.</param>
internal sealed record MemberPath(ExpressionSyntax Root, ITypeSymbol RootType, string Members)
{
    public static MemberPath? Of(ExpressionSyntax value, SemanticModel model)
    {
        var steps = new List<Step>();
        if (!Unroll(value, steps, model) || steps is not [var root, _, ..] || root.Type is not { } rootType)
            return null;

        var areAllRead = steps
            .Zip(steps.Skip(1), (owner, step) => IsReadByTemplates(owner.Type, step.Symbol))
            .All(isRead => isRead);
        var members = string.Concat(steps.Skip(1).Select(step => step.Dot + step.Symbol?.Name));
        return areAllRead ? new MemberPath(root.Syntax, rootType, members) : null;
    }

    private static bool Unroll(ExpressionSyntax value, List<Step> steps, SemanticModel model)
    {
        bool Add(string dot)
        {
            steps.Add(new Step(value, dot, model.GetSymbolInfo(value).Symbol));
            return true;
        }

        return value switch
        {
            IdentifierNameSyntax or MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } => Add(""),
            MemberAccessExpressionSyntax access => Unroll(access.Expression, steps, model) && Add("."),
            MemberBindingExpressionSyntax => Add("?."),
            ConditionalAccessExpressionSyntax access => Unroll(access.Expression, steps, model)
                && Unroll(access.WhenNotNull, steps, model),
            _ => false,
        };
    }

    // Templates see a type as its serializer does, and match names loosely.
    private static bool IsReadByTemplates(ITypeSymbol? owner, ISymbol? member)
    {
        var isPublic =
            member
            is { IsStatic: false, DeclaredAccessibility: Accessibility.Public }
                and (IFieldSymbol or IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public });
        if (owner is null || !isPublic || !IsPlainData(owner))
            return false;

        var all = Lineage(owner)
            .SelectMany(type => type.GetMembers())
            .Where(one => one is IFieldSymbol or IPropertySymbol && one.DeclaredAccessibility == Accessibility.Public)
            .ToList();
        return !all.Exists(SymbolExtensions.HasSerializerAttribute)
            && all.Count(one => !one.IsOverride && Spelling.Loose(one.Name) == Spelling.Loose(member!.Name)) == 1;
    }

    private static bool IsPlainData(ITypeSymbol type) =>
        type.TypeKind is TypeKind.Class or TypeKind.Struct or TypeKind.Interface
        && type.ContainingNamespace.ToDisplayString().Split('.')[0] is not ("System" or "Microsoft")
        && !type.AllInterfaces.Any(face => face.SpecialType == SpecialType.System_Collections_IEnumerable);

    private static IEnumerable<ITypeSymbol> Lineage(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces]
        : type.BaseType is { } parent ? Lineage(parent).Prepend(type)
        : [type];

    private sealed record Step(ExpressionSyntax Syntax, string Dot, ISymbol? Symbol)
    {
        public ITypeSymbol? Type => Symbol.ValueType() is { } type ? TemplateTypes.WithoutNullable(type) : null;
    }
}
