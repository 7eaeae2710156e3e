using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>The type of an input, a reply or an expression.</summary>
internal abstract record PromptType
{
    public static readonly ScalarType String = new(Scalar.String);
    public static readonly ScalarType Int = new(Scalar.Int);
    public static readonly ScalarType Double = new(Scalar.Double);
    public static readonly ScalarType Float = Double with { IsFloat = true };
    public static readonly ScalarType Bool = new(Scalar.Bool);
    public static readonly AnyType Any = new();
    public static readonly ErrorType Error = new();

    public bool IsNullable { get; init; }

    public string? Description { get; init; }

    /// <summary>JSON Schema keywords that narrow the type, such as <c>minimum</c>.</summary>
    public DataMap? Keywords { get; init; }

    /// <summary>What else the file's JSON Schema demands of it, with the definitions that this refers to. Only a reply is held to it.</summary>
    public DataMap? Constraints { get; init; }

    /// <summary>The name that the file gives it, if it is a C# type or a registered schema.</summary>
    public string? NamedAs { get; init; }

    /// <summary>Where the file gives that name.</summary>
    public Span NamedAt { get; init; }

    public bool IsText => this is EnumType or ScalarType { Scalar.Family: ScalarFamily.Text };

    public bool IsNumber => this is ScalarType { Scalar.Family: ScalarFamily.Whole or ScalarFamily.Real };

    public bool IsDate => this is ScalarType { Scalar.Family: ScalarFamily.Date };

    public bool IsBool => this is ScalarType { Scalar.Family: ScalarFamily.Bool };

    /// <summary>The shape of a record or an enum.</summary>
    public Shape? OwnShape => (this as RecordType)?.Shape ?? (Shape?)(this as EnumType)?.Shape;

    /// <summary>Whether nothing can be said against any use of it at build time.</summary>
    public bool IsUnchecked => this is AnyType or ErrorType or InferredType or NullType;

    /// <summary>The type as front matter writes it.</summary>
    public string Display =>
        NamedAs
        ?? this switch
        {
            ScalarType scalar => scalar.Scalar.Display,
            EnumType choice => choice.Shape.ClrName?.Replace("global::", "")
                ?? string.Join("|", choice.Shape.Values.Select(value => value.Text)),
            ListType list => list.Item is EnumType { NamedAs: null }
                ? $"({list.Item.Display})[]"
                : list.Item.Display + "[]",
            MapType => "dictionary",
            RecordType record => record.Shape.ClrName?.Replace("global::", "") ?? "object",
            MessagesType => "messages",
            MediaType => "media",
            NamedType named => named.Name,
            NullType => "null",
            _ => "any",
        };

    /// <summary>This type and every type within it, each record once.</summary>
    public IEnumerable<PromptType> Reach()
    {
        var seen = new HashSet<RecordShape>();
        var pending = new Queue<PromptType>([this]);
        while (pending.Count > 0)
        {
            var type = pending.Dequeue();
            yield return type;
            IEnumerable<PromptType> inner = type switch
            {
                ListType list => [list.Item],
                MapType map => [map.Key, map.Value],
                RecordType record when seen.Add(record.Shape) => record
                    .Shape.Fields.Select(member => member.Type)
                    .Concat(record.Shape.Variants.Select(variant => new RecordType(variant.Shape))),
                _ => [],
            };
            foreach (var next in inner)
                pending.Enqueue(next);
        }
    }
}

internal sealed record ScalarType(Scalar Scalar) : PromptType
{
    /// <summary>For a double: whether it is one by name, as with <c>float</c>. A <c>number</c> or a guess may stand for a whole number.</summary>
    public bool IsFloat { get; init; }
}

internal sealed record EnumType(EnumShape Shape) : PromptType;

internal sealed record RecordType(RecordShape Shape) : PromptType;

/// <summary>A list. <paramref name="Clr"/> is set for a collection type of the project's.</summary>
internal sealed record ListType(PromptType Item, ClrCollection? Clr = null) : PromptType;

internal sealed record MapType(PromptType Key, PromptType Value, ClrCollection? Clr = null) : PromptType;

/// <summary>Checked at run time. <paramref name="ClrName"/> is set where C# code already declares it, as with <c>JsonElement</c>.</summary>
internal sealed record AnyType(string? ClrName = null) : PromptType
{
    public const string JsonElement = "global::System.Text.Json.JsonElement";
}

internal sealed record MessagesType : PromptType;

internal sealed record MediaType : PromptType;

/// <summary>A name that is looked up when the prompt is bound.</summary>
internal sealed record NamedType(string Name, Span Span) : PromptType;

/// <summary>Stands for what is already reported, so that nothing follows on from it.</summary>
internal sealed record ErrorType : PromptType;

internal sealed record NullType : PromptType;

/// <summary>A type still being worked out from how the template uses it.</summary>
internal sealed record InferredType(Usage Usage) : PromptType;

/// <summary>A C# collection type. <paramref name="Build"/> is a format that makes one from a <c>List</c> or <c>Dictionary</c>, or null if there is no way.</summary>
internal sealed record ClrCollection(string Name, bool IsStruct, string? Build);
