using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Symbols;

/// <summary>Describes C# types in the compiler's terms, as System.Text.Json sees them.</summary>
internal sealed class TypeReader(Compilation compilation, SiblingTypes siblings)
{
    private const int LongestName = 600;
    private const int MostShapes = 2000;

    private readonly Dictionary<ITypeSymbol, Shape> _shapes = new(SymbolEqualityComparer.Default);
    private readonly Queue<(INamedTypeSymbol Symbol, RecordShape Shape)> _unfilled = [];

    public PromptType Read(ITypeSymbol symbol)
    {
        if (siblings.StandingFor(symbol) is ErrorType unusable)
            return unusable;

        var type = Describe(symbol, 0);
        while (_unfilled.Count > 0)
        {
            var (next, shape) = _unfilled.Dequeue();
            new MemberReader(compilation, this, next, shape).Fill();
        }

        return type
            ?? PromptType.Error with
            {
                Description = $"A template cannot read a {symbol.ToDisplayString()}. Use a type of your own, or text.",
            };
    }

    /// <summary>Null for a type that neither a template nor a reply could use.</summary>
    public PromptType? Describe(ITypeSymbol symbol, int depth)
    {
        var inner = symbol.WithoutNullable();
        var name = NameOf(inner);
        if (
            depth > Limits.Nesting
            || name.Length > LongestName
            || !compilation.IsSymbolAccessibleWithin(inner, compilation.Assembly)
        )
            return null;

        var isNullable = symbol.NullableAnnotation == NullableAnnotation.Annotated || !ReferenceEquals(inner, symbol);
        var type = siblings.StandingFor(inner) ?? DescribeCore(inner, name, depth);
        return type is null or ErrorType ? null : type with { IsNullable = isNullable };
    }

    /// <summary>The type as generated code writes it. The compilation knows another prompt's types only as unresolved names.</summary>
    public string NameOf(ITypeSymbol type)
    {
        if (siblings.StandingFor(type)?.OwnShape?.ClrName is { } generated)
            return generated;

        var name = type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)
            .ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return type switch
        {
            _ when !HoldsUnresolved(type) => name,
            IArrayTypeSymbol array => NameOf(array.ElementType) + "[]",
            INamedTypeSymbol { IsGenericType: true } generic when name.IndexOf('<') is > 0 and var open =>
                $"{name.Substring(0, open)}<{string.Join(", ", generic.TypeArguments.Select(NameOf))}>",
            _ => name,
        };
    }

    private static bool HoldsUnresolved(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Error
        || (type is IArrayTypeSymbol array && HoldsUnresolved(array.ElementType))
        || (type is INamedTypeSymbol named && named.TypeArguments.Any(HoldsUnresolved));

    private static IEnumerable<EnumValue> EnumValues(INamedTypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(member => member.HasConstantValue)
            .GroupBy(member => member.ConstantValue, (_, aliases) => aliases.First())
            .Select(member => new EnumValue(
                (member.Spelling() ?? member.JsonAttribute("JsonStringEnumMemberName")).Argument() as string
                    ?? member.Name,
                Names.Escape(member.Name)
            ));

    private PromptType? DescribeCore(ITypeSymbol symbol, string name, int depth)
    {
        if (Scalar.All.FirstOrDefault(known => known.CSharp == name) is { } scalar)
            return new ScalarType(scalar) { IsFloat = scalar == Scalar.Double };
        if (name is "object" or "dynamic" || name.StartsWith("global::System.Text.Json.", StringComparison.Ordinal))
            return new AnyType(name == "dynamic" ? "object" : name);
        if (symbol.Lineage().Any(type => NameOf(type) == "global::Microsoft.Extensions.AI.AIContent"))
            return new MediaType();
        if (symbol.IsRefLikeType || symbol is IArrayTypeSymbol { Rank: > 1 })
            return null;
        if (symbol.CollectionInterface("IEnumerable`1")?.TypeArguments[0] is { } item)
            return Collection(symbol, name, (symbol as IArrayTypeSymbol)?.ElementType ?? item, depth);

        return
            symbol
                is INamedTypeSymbol
                {
                    TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface or TypeKind.Enum
                } named
            ? ShapeOf(named, name) switch
            {
                RecordShape record => new RecordType(record),
                EnumShape choice => new EnumType(choice),
                _ => null,
            }
            : null;
    }

    private Shape? ShapeOf(INamedTypeSymbol type, string name)
    {
        if (_shapes.TryGetValue(type, out var known))
            return known;

        // The framework's other types lead to the whole runtime, and hold nothing that a prompt needs.
        var isFramework =
            name.StartsWith("global::System.", StringComparison.Ordinal)
            && type.Name is not ("KeyValuePair" or "Tuple");
        if (_shapes.Count > MostShapes || (isFramework && type.TypeKind != TypeKind.Enum))
            return null;

        var shape = type.TypeKind == TypeKind.Enum ? NewEnum(type, name) : (Shape)NewRecord(type, name);
        _shapes[type] = shape;
        if (shape is RecordShape record)
            AddVariants(type, record);
        if (type.HasOwnConverter())
            shape.Caveats.Add(Caveats.Converter($"'{type.ShortName()}'"));
        return shape;
    }

    private static EnumShape NewEnum(INamedTypeSymbol type, string name) =>
        new([.. EnumValues(type)])
        {
            ClrName = name,
            IsPublic = type.IsPublic(),
            Description = type.Description(),
            IsFlags = type.Attribute("System.Flags") is not null,
        };

    private RecordShape NewRecord(INamedTypeSymbol type, string name)
    {
        const int Disallow = 1;
        var shape = new RecordShape
        {
            ClrName = name,
            IsPublic = type.IsPublic(),
            IsStruct = type.IsValueType,
            IsAbstract = type.IsAbstract,
            KeepsNulls = !type.IsPromptData(),
            Description = type.Lineage().Select(owner => owner.Description()).FirstOrDefault(text => text is not null),
            IsClosed = type.JsonAttribute("JsonUnmappedMemberHandling").Argument() is Disallow,
            HasCallback =
                !type.IsPromptData()
                && !type.IsValueType
                && type.Implements(SymbolExtensions.Serialization + "IJsonOnDeserialized"),
        };
        _unfilled.Enqueue((type, shape));
        return shape;
    }

    private void AddVariants(INamedTypeSymbol type, RecordShape shape)
    {
        const string DerivedType = SymbolExtensions.Serialization + "JsonDerivedType";
        shape.Discriminator =
            type.JsonAttribute("JsonPolymorphic").Named("TypeDiscriminatorPropertyName") as string
            ?? shape.Discriminator;

        // Generated code tests a value against each in turn, so a type must come before its own bases.
        var declared = type.Attributes(DerivedType)
            .Select(attribute => (Type: attribute.Argument() as INamedTypeSymbol, Tag: attribute.Argument(1)))
            .OrderByDescending(one => one.Type?.Lineage().Count());
        foreach (var (derived, tag) in declared.Where(one => one.Type is not null))
        {
            var isUsable =
                derived is { IsUnboundGenericType: false }
                && compilation.IsSymbolAccessibleWithin(derived, compilation.Assembly)
                && compilation.HasImplicitConversion(derived, type);

            // Only the declared type's own list counts, so a derived type's list is left out here.
            var own =
                !isUsable ? null
                : derived!.Attribute(DerivedType) is null ? ShapeOf(derived!, NameOf(derived!)) as RecordShape
                : NewRecord(derived!, NameOf(derived!));
            if (own is null || tag is null)
                shape.Caveats.Add(own is null ? Caveats.HiddenVariant(derived!) : Caveats.UntaggedVariant(derived!));
            if (own is not null && !(own.IsAbstract && tag is not null))
                shape.Variants.Add(new Variant(tag is null ? null : (DataScalar)Constants.ToData(tag), own));
        }
    }

    private PromptType? Collection(ITypeSymbol symbol, string name, ITypeSymbol item, int depth)
    {
        if (NameOf(item) == "global::Microsoft.Extensions.AI.ChatMessage")
            return new MessagesType();

        var isDictionary =
            (symbol.CollectionInterface("IDictionary`2") ?? symbol.CollectionInterface("IReadOnlyDictionary`2"))
            is not null;
        var clr = new ClrCollection(name, symbol.IsValueType, BuildFormat(symbol, name, item));
        if (!isDictionary || item is not INamedTypeSymbol { TypeArguments: [var key, var value] })
            return Describe(item, depth + 1) is { } element ? new ListType(element, clr) : null;

        return Describe(key, depth + 1) is { } keys && Describe(value, depth + 1) is { } values
            ? new MapType(keys, values, clr)
            : null;
    }

    private string? BuildFormat(ITypeSymbol symbol, string name, ITypeSymbol item) =>
        symbol is IArrayTypeSymbol
            ? "{0}.ToArray()"
            : symbol.OriginalDefinition.MetadataName switch
            {
                "List`1"
                or "IList`1"
                or "ICollection`1"
                or "IEnumerable`1"
                or "IReadOnlyList`1"
                or "IReadOnlyCollection`1" => "{0}",
                "Dictionary`2" or "IDictionary`2" or "IReadOnlyDictionary`2" => "{0}",
                "HashSet`1" or "ISet`1" or "IReadOnlySet`1" =>
                    $"new global::System.Collections.Generic.HashSet<{NameOf(item)}>({{0}})",
                "Collection`1"
                or "ObservableCollection`1"
                or "Queue`1"
                or "LinkedList`1"
                or "SortedSet`1"
                or "SortedDictionary`2" => $"new {name}({{0}})",
                "ImmutableArray`1" or "ImmutableList`1" or "ImmutableHashSet`1" or "ImmutableDictionary`2" =>
                    $"global::System.Collections.Immutable.{symbol.Name}.CreateRange({{0}})",
                _ => null,
            };
}
