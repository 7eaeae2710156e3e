using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>How a template takes a C# value so that it prints what C# does.</summary>
/// <param name="Name">The type, as front matter writes it.</param>
/// <param name="Format">The format to write, if one is needed.</param>
internal sealed record TemplateType(string Name, string? Format = null)
{
    /// <summary>Whether C# prints it by the current culture.</summary>
    public bool FollowsCulture { get; init; }
}

/// <summary>Says which C# types a template prints as C# does under the invariant culture.</summary>
/// <param name="compilation">The project.</param>
/// <param name="usesOwnTypes">Whether the prompt may name the project's types.</param>
internal sealed class TemplateTypes(Compilation compilation, bool usesOwnTypes)
{
    // What C# uses without a format, for the types that a template would print in another way.
    private static readonly Dictionary<string, string> DefaultFormats = new()
    {
        ["float"] = "G",
        ["global::System.DateOnly"] = "d",
        ["global::System.DateTime"] = "G",
        ["global::System.DateTimeOffset"] = "MM/dd/yyyy HH:mm:ss zzz",
        ["global::System.TimeOnly"] = "t",
    };

    public static ITypeSymbol WithoutNullable(ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>Null if C# must print the hole itself.</summary>
    public TemplateType? ToPrint(ITypeSymbol? given, Hole hole)
    {
        if (given is null || Math.Abs((long)hole.Width) > FormatBinder.MostWidth)
            return null;

        var type = WithoutNullable(given);
        if (type.TypeKind == TypeKind.Enum)
            return hole.Format is null && PrintsItsNames(type) && NameOf(type) is { } name
                ? new TemplateType(name)
                : null;

        var spelled = type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return Scalar.All.FirstOrDefault(known => known.CSharp == spelled) is { } scalar
            ? ToPrint(scalar, type, hole.Format)
            : null;
    }

    /// <summary>The name of a type that generated code can use, or null.</summary>
    public string? NameOf(ITypeSymbol type)
    {
        var name = type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat).Replace("global::", "");
        var isUsable =
            usesOwnTypes
            && type
                is INamedTypeSymbol
                {
                    IsGenericType: false,
                    IsAnonymousType: false,
                    IsFileLocal: false,
                    IsRefLikeType: false
                }
            && compilation.IsSymbolAccessibleWithin(type, compilation.Assembly);
        return isUsable && TypeNames.CanBeCSharp(name) && !TypeNames.All.Contains(name) ? name : null;
    }

    private static TemplateType? ToPrint(Scalar scalar, ITypeSymbol type, string? format)
    {
        var name =
            scalar == Scalar.Double ? "double"
            : scalar.Names is [var first, ..] ? first
            : "System." + type.Name;
        if (FormatBinder.KindOf(scalar) is not { } kind)
            return format is null && scalar.Id is "String" or "Char" ? new TemplateType(name) : null;
        if (format is not null && !IsSameInTemplate(format, kind, scalar))
            return null;

        return new TemplateType(
            name,
            format ?? (DefaultFormats.TryGetValue(scalar.CSharp, out var usual) ? usual : null)
        )
        {
            FollowsCulture = FollowsCulture(kind, format),
        };
    }

    // A currency has no meaning in the invariant culture, and a template never asks for the machine's time zone.
    private static bool IsSameInTemplate(string format, FormatKind kind, Scalar scalar) =>
        FormatRules.Fault(format, kind) is null
        && !FormatRules.IsCurrency(format)
        && format != "U"
        && !(scalar.Id == "DateTime" && FormatRules.Specifiers(format).Contains('z'));

    // Whole numbers without a format differ only in a few cultures' minus sign.
    private static bool FollowsCulture(FormatKind kind, string? format) =>
        kind switch
        {
            FormatKind.Whole => format is not (null or ['X' or 'x' or 'D' or 'd', ..]),
            FormatKind.Duration => format is "g" or "G",
            FormatKind.Uuid => false,
            FormatKind.Real or FormatKind.Exact => true,
            _ => format is not ("o" or "O" or "r" or "R" or "s" or "u"),
        };

    // C# combines flags, and picks among members of one value, by rules of its own.
    private static bool PrintsItsNames(ITypeSymbol type)
    {
        var members = type.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue).ToList();
        return !members.Exists(SymbolExtensions.HasSerializerAttribute)
            && !type.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(FlagsAttribute))
            && members.Select(member => member.ConstantValue).Distinct().Count() == members.Count;
    }
}
