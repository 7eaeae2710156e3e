using PromptGen.Compiler.Types;

namespace PromptGen.Tool.Projects;

internal enum StoredKind
{
    Scalar,
    Enum,
    Record,
    List,
    Map,
    Any,
    Messages,
    Media,
    Error,
}

/// <summary>A <see cref="PromptType"/> as plain data. <see cref="Name"/> is a scalar's id, a shape's key or the C# name of an <c>any</c>.</summary>
internal sealed record StoredType(StoredKind Kind, string? Name = null)
{
    public bool IsNullable { get; init; }
    public bool IsFloat { get; init; }
    public string? Description { get; init; }
    public string? Keywords { get; init; }
    public string? NamedAs { get; init; }
    public StoredType? Key { get; init; }
    public StoredType? Item { get; init; }
    public ClrCollection? Clr { get; init; }
}

internal sealed record StoredField(string Name, StoredType Type, string Property, ClrMember Clr, bool IsReplyOnly);

internal sealed record StoredVariant(string? Tag, string Shape);

/// <summary>A <see cref="Shape"/> as plain data. One with <see cref="Values"/> is an enum's.</summary>
internal sealed record StoredShape(
    string? ClrName,
    string? Name,
    string? Description,
    bool IsPublic,
    List<Caveat> Caveats
)
{
    public List<EnumValue>? Values { get; init; }
    public bool IsFlags { get; init; }
    public List<StoredField> Fields { get; init; } = [];
    public List<string>? Constructor { get; init; }
    public List<StoredVariant> Variants { get; init; } = [];
    public string Discriminator { get; init; } = "";
    public bool IsStruct { get; init; }
    public bool IsAbstract { get; init; }
    public bool IsClosed { get; init; }
    public bool KeepsNulls { get; init; }
    public bool HasCallback { get; init; }
}

/// <summary>What a type's name stands for: a type, or else the names that it may be a typo for.</summary>
internal sealed record StoredLookup(StoredType? Type, List<string> Similar);
