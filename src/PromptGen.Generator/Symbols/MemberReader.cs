using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Symbols;

/// <summary>Fills a record's shape with a C# type's members and constructor. Whatever is left out gets a caveat.</summary>
internal sealed class MemberReader(Compilation compilation, TypeReader types, INamedTypeSymbol type, RecordShape shape)
{
    private const int Populate = 1;

    private readonly Dictionary<ISymbol, Field> _fields = new(SymbolEqualityComparer.Default);

    public void Fill()
    {
        var described = new List<(ISymbol Member, PromptType Type)>();
        var members = Members().ToList();
        foreach (var member in members.Where(IsIncluded))
        {
            if (Describe(member) is { } own)
                described.Add((member, own));
        }

        var usable = described.ConvertAll(one => one.Member);
        var constructor = ChooseConstructor(usable);
        foreach (var (member, own) in described)
            Add(
                member,
                own,
                constructor?.Parameters.FirstOrDefault(parameter =>
                    SymbolEqualityComparer.Default.Equals(MemberOf(parameter, usable), member)
                )
            );

        var canSetRequired = members.Where(member => member.IsRequiredMember()).All(_fields.ContainsKey);
        shape.Constructor = canSetRequired
            ? constructor?.Parameters.Select(parameter => _fields[MemberOf(parameter, usable)!]).ToList()
            : null;
        AddChecksOfTheWhole();
    }

    private IEnumerable<ISymbol> Members()
    {
        if (type.IsTupleType)
            return type.TupleElements;

        var owners = type.TypeKind == TypeKind.Interface ? type.AllInterfaces.Prepend(type) : type.Lineage();
        return owners
            .SelectMany(owner => owner.GetMembers())
            .Where(member =>
                member
                    is { IsStatic: false, CanBeReferencedByName: true }
                        and (IFieldSymbol or IPropertySymbol { IsIndexer: false })
            )
            .Where(member =>
                member.DeclaredAccessibility == Accessibility.Public || member.JsonAttribute("JsonInclude") is not null
            )
            .GroupBy(member => member.Name, (_, hiding) => hiding.First())
            .OrderBy(member => member.JsonAttribute("JsonPropertyOrder").Argument() as int? ?? 0);
    }

    private bool IsIncluded(ISymbol member) =>
        member.IgnoredWhen() != Ignored.Always
        && !IsForbidden(member)
        && (!type.IsPromptData() || member.Spelling() is not null);

    private bool CanUse(ISymbol? symbol) =>
        symbol is not null
        && compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly)
        && !IsForbidden(symbol);

    private static bool IsForbidden(ISymbol symbol) => symbol.Attribute("System.Obsolete").Argument(1) is true;

    private bool CanRead(ISymbol member) =>
        member is not IPropertySymbol property
        || property.GetMethod?.DeclaredAccessibility == Accessibility.Public
        || (CanUse(property.GetMethod) && member.JsonAttribute("JsonInclude") is not null);

    private PromptType? Describe(ISymbol member)
    {
        var described = types.Describe(member.MemberType(), 0);
        var omission =
            !CanUse(member) ? Caveats.Hidden(member)
            : member.JsonAttribute("JsonExtensionData") is not null ? Caveats.ExtensionData(member)
            : described is null ? Caveats.UnusableType(member, member.HoldsData() ? Direction.Both : Direction.ToModel)
            : null;
        if (omission is not null)
        {
            shape.Caveats.Add(omission);
            return null;
        }

        if (member.JsonAttribute("JsonObjectCreationHandling").Argument() is Populate)
            shape.Caveats.Add(
                Caveats.Unheeded($"[JsonObjectCreationHandling] on {Caveats.Name(member)}", Direction.FromModel)
            );
        if (member.HasOwnConverter())
            shape.Caveats.Add(Caveats.Converter(Caveats.Name(member)));
        if (member.MemberType() is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte })
            shape.Caveats.Add(Caveats.Bytes(member));
        return described;
    }

    private void Add(ISymbol member, PromptType described, IParameterSymbol? parameter)
    {
        // An attribute in a record's parameter list stands on the parameter, also where a base record declares the property.
        ISymbol[] annotated =
        [
            member,
            .. parameter is null ? [] : new[] { parameter },
            .. member.DeclaringParameters(),
            .. member.Overridden(),
        ];
        var annotations = new Annotations(described);
        if (!type.IsPromptData())
        {
            foreach (var attribute in Enumerable.Reverse(annotated).SelectMany(symbol => symbol.GetAttributes()))
                annotations.Add(attribute);
        }

        shape.Caveats.AddRange(
            annotations.Unchecked.Distinct().Select(check => Caveats.Unchecked(Caveats.Name(member), check))
        );

        var name = (member.Spelling() ?? member.JsonAttribute("JsonPropertyName")).Argument() as string ?? member.Name;
        var keywords = member.Spelling().Argument(1) is string json
            ? JsonReader.Read(json, name) as DataMap
            : annotations.Keywords.UnlessEmpty();
        var own = described with
        {
            Description = annotated.Select(symbol => symbol.Description()).FirstOrDefault(text => text is not null),
            Keywords = keywords,
        };
        var unnamed = (member as IFieldSymbol)?.CorrespondingTupleField ?? member;
        var field = new Field(name, own)
        {
            Property = Names.Escape(unnamed.Name),
            Clr = type.IsPromptData() ? ClrMember.ReadOnly : HowToSet(member, own, parameter, annotations.IsRequired),
        };

        _fields[member] = field;
        (member.IgnoredWhen() == Ignored.WhenWriting || !CanRead(member) ? shape.ReplyOnlyFields : shape.Fields).Add(
            field
        );
        var isLost =
            parameter is null && field.Clr.Setter == Setter.None && member.IgnoredWhen() != Ignored.WhenReading;
        if (isLost && !type.IsAbstract && name != shape.Discriminator && member.HoldsData())
            shape.Caveats.Add(Caveats.NotSettable(member));
    }

    private ClrMember HowToSet(ISymbol member, PromptType own, IParameterSymbol? parameter, bool hasRequiredAttribute)
    {
        var setter = SetterOf(member);
        if (hasRequiredAttribute || member.IsRequiredMember() || member.JsonAttribute("JsonRequired") is not null)
            return new ClrMember(setter, hasRequiredAttribute ? Absence.FaultOrNull : Absence.Fault);

        if (parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: var value })
        {
            var isNullableStruct = member.MemberType().IsValueType && own.IsNullable;
            return new ClrMember(setter, Absence.Default)
            {
                DefaultCode = Constants.ToCode(
                    value,
                    types.NameOf(member.MemberType().WithoutNullable()) + (isNullableStruct ? "?" : "")
                ),
                DefaultText = value is null ? null : Constants.ToData(value, parameter.Type, own).ToString(),
            };
        }

        // An editor has the source of other projects, which a build does not.
        var isOwn = SymbolEqualityComparer.Default.Equals(member.ContainingAssembly, compilation.Assembly);
        var initializer = parameter is null && isOwn ? member.Initializer() : null;
        return new ClrMember(setter, initializer is null ? Absence.ByType : Absence.Default)
        {
            DefaultText =
                initializer is LiteralExpressionSyntax { Token.Value: { } literal } constant
                && !constant.IsKind(SyntaxKind.DefaultLiteralExpression)
                    ? Constants.ToData(literal).ToString()
                    : null,
        };
    }

    private Setter SetterOf(ISymbol member) =>
        member switch
        {
            _ when member.IsRequiredMember() => Setter.Required,
            _ when member.IgnoredWhen() == Ignored.WhenReading => Setter.None,
            IFieldSymbol { IsReadOnly: false } => Setter.Set,
            IPropertySymbol { SetMethod.IsInitOnly: true } when !CanRead(member) => Setter.None,
            IPropertySymbol { SetMethod: { } setter } when CanUse(setter) => setter.IsInitOnly
                ? Setter.Init
                : Setter.Set,
            _ => Setter.None,
        };

    private ISymbol? MemberOf(IParameterSymbol parameter, List<ISymbol> members)
    {
        var member = members.Find(one => one.Name == parameter.Name)
            ?? members.Find(one => Spelling.Loose(one.Name) == Spelling.Loose(parameter.Name));
        var fits =
            member?.MemberType() is { } own
            && (
                types.NameOf(own) == types.NameOf(parameter.Type)
                || compilation.HasImplicitConversion(own, parameter.Type)
            );
        return fits && parameter.RefKind == RefKind.None ? member : null;
    }

    /// <summary>The one marked for JSON; else one without parameters if that loses no member; else the longest whose parameters all match members.</summary>
    private IMethodSymbol? ChooseConstructor(List<ISymbol> members)
    {
        if (type.IsAbstract || type.IsTupleType)
            return null;

        var usable = type
            .InstanceConstructors.Where(one =>
                CanUse(one) && one.Parameters.All(parameter => MemberOf(parameter, members) is not null)
            )
            .OrderByDescending(one => one.Parameters.Length)
            .ToList();
        if (type.IsPromptData())
            return usable.FirstOrDefault();

        var marked = type.InstanceConstructors.FirstOrDefault(one => one.JsonAttribute("JsonConstructor") is not null);
        if (marked is not null && usable.Contains(marked, SymbolEqualityComparer.Default))
            return marked;
        if (marked is not null)
            shape.Caveats.Add(Caveats.UnusableConstructor(type));

        var longest = usable.FirstOrDefault();
        var setsAllAnyway =
            longest?.Parameters.All(parameter => SetterOf(MemberOf(parameter, members)!) != Setter.None) == true;
        return (setsAllAnyway && !type.IsValueType ? usable.Find(one => one.Parameters.IsEmpty) : null) ?? longest;
    }

    private void AddChecksOfTheWhole()
    {
        if (type.Implements(SymbolExtensions.Serialization + "IJsonOnSerializing"))
            shape.Caveats.Add(Caveats.Unheeded($"IJsonOnSerializing on '{type.ShortName()}'", Direction.ToModel));

        var checks = type.GetAttributes().Where(Annotations.IsValidation).Select(Annotations.Display).ToList();
        if (type.Implements("System.ComponentModel.DataAnnotations.IValidatableObject"))
            checks.Add("IValidatableObject");
        shape.Caveats.AddRange(checks.Select(check => Caveats.Unchecked($"'{type.ShortName()}'", check)));
    }
}
