using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Pipeline;

/// <summary>Describes C# types in the compiler's terms. A member whose type no template could use is left out.</summary>
internal sealed class TypeReader(Compilation compilation)
{
    private const string Serialization = "System.Text.Json.Serialization.";
    private const int LongestName = 600;
    private const int MostShapes = 2000;

    private readonly Dictionary<ITypeSymbol, Shape> _shapes = new(SymbolEqualityComparer.Default);
    private readonly Queue<(INamedTypeSymbol Symbol, RecordShape Shape)> _unfilled = [];

    public PromptType Read(ITypeSymbol symbol)
    {
        var type = Describe(symbol, 0);
        while (_unfilled.Count > 0 && _unfilled.Dequeue() is var (next, shape))
            Fill(next, shape);
        return type
            ?? PromptType.Error with
            {
                Description = $"A template cannot read a {symbol.ToDisplayString()}. Use a type of your own, or text.",
            };
    }

    private static string NameOf(ITypeSymbol type) =>
        type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)
            .ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    private static bool IsPublic(ITypeSymbol type) =>
        type is not INamedTypeSymbol named
        || (
            named.DeclaredAccessibility == Accessibility.Public
            && (named.ContainingType is null || IsPublic(named.ContainingType))
            && named.TypeArguments.All(IsPublic)
        );

    private static AttributeData? Attribute(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == name);

    private static string? Argument(ISymbol symbol, string attribute) =>
        Attribute(symbol, attribute)?.ConstructorArguments.FirstOrDefault().Value as string;

    private static IEnumerable<ITypeSymbol> Lineage(ITypeSymbol type) =>
        type.BaseType is { } parent ? Lineage(parent).Prepend(type) : [type];

    private static INamedTypeSymbol? Implemented(ITypeSymbol type, string name) =>
        type
            .AllInterfaces.Prepend(type as INamedTypeSymbol)
            .FirstOrDefault(face =>
                face?.MetadataName == name && face.ContainingNamespace.ToDisplayString() == "System.Collections.Generic"
            );

    private PromptType? Describe(ITypeSymbol symbol, int depth)
    {
        if (symbol is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable)
            return Describe(nullable.TypeArguments[0], depth) is { } inner ? inner with { IsNullable = true } : null;

        var name = NameOf(symbol);
        var type =
            depth > Limits.Nesting
            || name.Length > LongestName
            || !compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly)
                ? null
                : DescribeCore(symbol, name, depth);
        return type is null
            ? null
            : type with
            {
                IsNullable = symbol.NullableAnnotation == NullableAnnotation.Annotated,
            };
    }

    private PromptType? DescribeCore(ITypeSymbol symbol, string name, int depth)
    {
        if (Scalar.All.FirstOrDefault(known => known.CSharp == name) is { } scalar)
            return new ScalarType(scalar);
        if (name is "object" or "dynamic" || name.StartsWith("global::System.Text.Json.", StringComparison.Ordinal))
            return new AnyType(name == "dynamic" ? "object" : name);
        if (Lineage(symbol).Any(type => NameOf(type) == "global::Microsoft.Extensions.AI.AIContent"))
            return new MediaType();
        if (symbol.IsRefLikeType || symbol is IArrayTypeSymbol { Rank: > 1 })
            return null;
        if (Implemented(symbol, "IEnumerable`1")?.TypeArguments[0] is { } item)
            return Collection(symbol, name, (symbol as IArrayTypeSymbol)?.ElementType ?? item, depth);
        if (
            symbol
            is not INamedTypeSymbol
            {
                TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface or TypeKind.Enum
            } named
        )
            return null;

        if (!_shapes.TryGetValue(symbol, out var shape))
        {
            // The framework's other types lead to the whole runtime, and hold nothing that a prompt needs.
            var isFramework =
                name.StartsWith("global::System.", StringComparison.Ordinal)
                && named.Name is not ("KeyValuePair" or "Tuple");
            if (_shapes.Count > MostShapes || (isFramework && named.TypeKind != TypeKind.Enum))
                return null;

            _shapes[symbol] = shape =
                named.TypeKind == TypeKind.Enum
                    ? new EnumShape([.. EnumValues(named)]) { ClrName = name, IsPublic = IsPublic(named) }
                    : new RecordShape
                    {
                        ClrName = name,
                        IsPublic = IsPublic(named),
                        IsStruct = named.IsValueType,
                        KeepsNulls = true,
                    };
            if (shape is RecordShape unfilled)
                _unfilled.Enqueue((named, unfilled));
        }

        return shape is RecordShape record ? new RecordType(record) : new EnumType((EnumShape)shape);
    }

    private static IEnumerable<EnumValue> EnumValues(INamedTypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(member => member.HasConstantValue)
            .GroupBy(member => member.ConstantValue, (_, aliases) => aliases.First())
            .Select(member => new EnumValue(
                Argument(member, Serialization + "JsonStringEnumMemberNameAttribute") ?? member.Name,
                Names.Escape(member.Name)
            ));

    private PromptType? Collection(ITypeSymbol symbol, string name, ITypeSymbol item, int depth)
    {
        if (NameOf(item) == "global::Microsoft.Extensions.AI.ChatMessage")
            return new MessagesType();

        var definition = symbol.OriginalDefinition.MetadataName;
        var isDictionary =
            (Implemented(symbol, "IDictionary`2") ?? Implemented(symbol, "IReadOnlyDictionary`2")) is not null;
        var build =
            symbol is IArrayTypeSymbol
                ? "{0}.ToArray()"
                : definition switch
                {
                    "List`1"
                    or "IList`1"
                    or "ICollection`1"
                    or "IEnumerable`1"
                    or "IReadOnlyList`1"
                    or "IReadOnlyCollection`1"
                    or "Dictionary`2"
                    or "IDictionary`2"
                    or "IReadOnlyDictionary`2" => "{0}",
                    "HashSet`1" or "ISet`1" or "IReadOnlySet`1" =>
                        $"new global::System.Collections.Generic.HashSet<{NameOf(item)}>({{0}})",
                    "ImmutableArray`1" or "ImmutableList`1" or "ImmutableDictionary`2" =>
                        $"global::System.Collections.Immutable.{symbol.Name}.CreateRange({{0}})",
                    _ => null,
                };
        var clr = new ClrCollection(name, symbol.IsValueType, build);
        if (!isDictionary || item is not INamedTypeSymbol { TypeArguments: [var key, var value] })
            return Describe(item, depth + 1) is { } element ? new ListType(element, clr) : null;

        return Describe(key, depth + 1) is { } keys && Describe(value, depth + 1) is { } values
            ? new MapType(keys, values, clr)
            : null;
    }

    private void Fill(INamedTypeSymbol symbol, RecordShape shape)
    {
        var owners = symbol.TypeKind == TypeKind.Interface ? symbol.AllInterfaces.Prepend(symbol) : Lineage(symbol);
        var members = owners
            .SelectMany(owner => owner.GetMembers())
            .Where(IsReadable)
            .GroupBy(member => member.Name, (_, hiding) => hiding.First())
            .ToList();
        foreach (
            var member in members.Where(member =>
                Attribute(member, Serialization + "JsonIgnoreAttribute") is not { } ignore
                || ignore.NamedArguments.Any(condition => condition.Value.Value is not 1)
            )
        )
        {
            if (Describe((member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type, 0) is not { } type)
                continue;

            var name = Argument(member, Serialization + "JsonPropertyNameAttribute") ?? member.Name;
            shape.Fields.Add(
                new Field(
                    name,
                    type with
                    {
                        Description = Argument(member, "System.ComponentModel.DescriptionAttribute"),
                    }
                )
                {
                    Property = Names.Escape(member.Name),
                    IsSettable =
                        member is IFieldSymbol { IsReadOnly: false }
                        || (
                            member is IPropertySymbol { SetMethod: { } setter }
                            && compilation.IsSymbolAccessibleWithin(setter, compilation.Assembly)
                        ),
                }
            );
        }

        var canSetRequired = members
            .Where(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
            .All(member => shape.Fields.Exists(known => known.Property == Names.Escape(member.Name)));
        shape.Constructor =
            symbol.IsAbstract || symbol.IsTupleType || !canSetRequired ? null : Constructor(symbol, shape, members);
    }

    private static bool IsReadable(ISymbol member) =>
        member
            is { IsStatic: false, DeclaredAccessibility: Accessibility.Public, CanBeReferencedByName: true }
                and (
                    IFieldSymbol
                    or IPropertySymbol { IsIndexer: false, GetMethod.DeclaredAccessibility: Accessibility.Public }
                )
        && Attribute(member, "System.ObsoleteAttribute")?.ConstructorArguments.ElementAtOrDefault(1).Value is not true;

    /// <summary>The fields that the best constructor takes: the one marked for JSON, else the longest whose parameters all match members.</summary>
    private List<Field>? Constructor(INamedTypeSymbol symbol, RecordShape shape, List<ISymbol> members)
    {
        Field? Match(IParameterSymbol parameter)
        {
            var member = members.Find(one => Spelling.Loose(one.Name) == Spelling.Loose(parameter.Name));
            var type = (member as IPropertySymbol)?.Type ?? (member as IFieldSymbol)?.Type;
            return
                type is not null
                && parameter.RefKind == RefKind.None
                && compilation.HasImplicitConversion(type, parameter.Type)
                ? shape.Fields.Find(known => known.Property == Names.Escape(member!.Name))
                : null;
        }

        return symbol
            .InstanceConstructors.Where(constructor =>
                compilation.IsSymbolAccessibleWithin(constructor, compilation.Assembly)
                && constructor.Parameters.All(parameter => Match(parameter) is not null)
            )
            .OrderByDescending(constructor =>
                Attribute(constructor, Serialization + "JsonConstructorAttribute") is not null
            )
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .Select(constructor => constructor.Parameters.Select(parameter => Match(parameter)!).ToList())
            .FirstOrDefault();
    }
}
