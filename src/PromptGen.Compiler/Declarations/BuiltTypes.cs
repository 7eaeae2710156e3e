using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>An input as generated code makes it from JSON.</summary>
/// <param name="Type">Its type.</param>
/// <param name="IsNarrowed">Whether that may differ from the type that the template sees.</param>
/// <param name="Unbuildable">The name of a type within it that cannot be made, if there is one.</param>
internal sealed record BuiltInput(PromptType Type, bool IsNarrowed, string? Unbuildable);

/// <summary>Narrows C# types to the members that generated code can set from JSON, and finds those that it cannot make.</summary>
internal sealed class BuiltTypes
{
    private readonly Dictionary<RecordShape, RecordShape> _narrowed = [];
    private readonly List<PromptType> _unbuildable = [];

    /// <summary>An input's C# types exist already, and may hold messages and media. A reply's are still to be named.</summary>
    private bool IsInput { get; init; }

    public static PromptType OfReply(PromptType declared, Span at, List<Problem> problems)
    {
        var types = new BuiltTypes();
        var type = types.Narrow(declared);
        problems.AddRange(types._unbuildable.Select(part => Refusal(part, at)));
        return type;
    }

    public static BuiltInput OfInput(PromptInput input)
    {
        var types = new BuiltTypes { IsInput = true };
        var type = types.Narrow(input.Type);

        // The project's own member may be any kind of list or content, and the model of its type does not say which.
        var ownContent = input
            .Type.Reach()
            .Where(IsOwn)
            .SelectMany(own => own.Reach())
            .Where(part => part is MessagesType or MediaType);
        var hasOwnType = input.Type.Reach().Any(part => part is RecordType { Shape.ClrName: not null });
        return new BuiltInput(
            hasOwnType ? type : input.Type,
            hasOwnType,
            types._unbuildable.Concat(ownContent).Select(NameOf).FirstOrDefault()
        );
    }

    /// <summary>Whether it is a class or collection of the project's, with code of its own.</summary>
    public static bool IsOwn(PromptType type) =>
        type is RecordType { Shape.ClrName: not null } or ListType { Clr: not null } or MapType { Clr: not null };

    private PromptType Narrow(PromptType type)
    {
        if (CannotBeBuilt(type) || (!IsInput && type is MessagesType or MediaType))
        {
            _unbuildable.Add(type);
            return PromptType.Error;
        }

        return type switch
        {
            ListType list => list with { Item = Narrow(list.Item) },
            MapType map => map with { Value = Narrow(map.Value) },
            RecordType record => record with { Shape = Narrow(record.Shape) },
            AnyType { ClrName: null } any when !IsInput => any with { ClrName = AnyType.JsonElement },
            _ => type,
        };
    }

    private static bool CannotBeBuilt(PromptType type) =>
        type switch
        {
            RecordType { Shape: { ClrName: not null, Constructor: null } shape } => !shape.Variants.Exists(variant =>
                variant.Tag is not null
            ),
            ListType { Clr.Build: null } or MapType { Clr.Build: null } => true,
            MapType { Key: not ScalarType { Scalar.Id: "String" } } => true,
            _ => type is AnyType { ClrName: not (null or "object" or AnyType.JsonElement) },
        };

    private static string NameOf(PromptType type) =>
        (((type as ListType)?.Clr ?? (type as MapType)?.Clr)?.Name ?? (type as AnyType)?.ClrName)?.Replace(
            "global::",
            ""
        ) ?? type.Display;

    private static Problem Refusal(PromptType type, Span at) =>
        Problems.Unsupported(
            at,
            $"A reply that holds {NameOf(type)}",
            "A reply's C# types need an accessible constructor whose parameters match their properties, collections such as List<T> or T[], and string keys."
                + (
                    type is RecordType { Shape.IsAbstract: true }
                        ? " An abstract type needs [JsonDerivedType(typeof(T), \"name\")] for each of its shapes."
                        : ""
                )
        );

    private RecordShape Narrow(RecordShape shape)
    {
        if (_narrowed.TryGetValue(shape, out var known))
            return known;

        var isGenerated = shape.ClrName is null;
        var narrowed = new RecordShape
        {
            ClrName = shape.ClrName,
            Name = IsInput ? shape.Name : null,
            Namespace = IsInput ? shape.Namespace : [],
            IsPublic = shape.IsPublic,
            IsStruct = shape.IsStruct,
            KeepsNulls = shape.KeepsNulls,
            Description = shape.Description,
            IsClosed = shape.IsClosed,
            HasCallback = shape.HasCallback,
            Discriminator = shape.Discriminator,
            IsAbstract = isGenerated ? shape.IsAbstract : shape.Constructor is null,
        };
        _narrowed[shape] = narrowed;

        bool IsSet(Field member) =>
            shape.Constructor is { } passed && (member.Clr.Setter != Setter.None || passed.Contains(member));
        foreach (var member in shape.Fields.Concat(shape.ReplyOnlyFields).Where(member => isGenerated || IsSet(member)))
        {
            var isNullable = member.Type.IsNullable && member.Clr.Absence != Absence.FaultOrNull;
            var field = member.WithType(Narrow(member.Type) with { IsNullable = isNullable });
            field.IsHidden = shape.ReplyOnlyFields.Contains(member);
            narrowed.Fields.Add(field);
        }

        narrowed.Constructor = shape
            .Constructor?.Select(parameter => narrowed.Fields.First(member => member.Property == parameter.Property))
            .ToList();
        foreach (var variant in shape.Variants.Where(variant => variant.Tag is not null))
        {
            if (Narrow(new RecordType(variant.Shape)) is RecordType built)
                narrowed.Variants.Add(variant with { Shape = built.Shape });
        }

        return narrowed;
    }
}
