using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>What records and enums share: an identity, and a C# type that either exists or is generated.</summary>
internal abstract class Shape
{
    /// <summary>The full name of the project's own type, or null for one to generate.</summary>
    public string? ClrName { get; init; }

    /// <summary>False for a project type that the public cannot see.</summary>
    public bool IsPublic { get; init; } = true;

    /// <summary>The name of the generated type, once it is chosen.</summary>
    public string? Name { get; set; }

    /// <summary>The namespace of the generated type, as folders from the root.</summary>
    public IReadOnlyList<string> Namespace { get; set; } = [];

    /// <summary>What a project type's own <c>[Description]</c> says.</summary>
    public string? Description { get; init; }

    public List<Caveat> Caveats { get; } = [];
}

[Flags]
internal enum Direction
{
    ToModel = 1,
    FromModel = 2,
    Both = ToModel | FromModel,
}

/// <summary>A way in which a project type does not travel as System.Text.Json would have it, and what to do.</summary>
internal sealed record Caveat(Direction Direction, string Message);

internal sealed record EnumValue(string Text, string CSharpName)
{
    /// <summary>Another name that the value once had, and that still compiles.</summary>
    public string? FormerName { get; init; }
}

internal sealed class EnumShape(IReadOnlyList<EnumValue> values) : Shape
{
    public IReadOnlyList<EnumValue> Values { get; } = values;

    public bool IsFlags { get; init; }

    /// <summary>Whether PromptGen generates it, here or for another prompt of the project.</summary>
    public bool IsSpelled => ClrName is null || Name is not null;

    public static EnumShape Of(IEnumerable<string> texts) => new(EnumNames.For([.. texts.Distinct()]));
}

/// <summary>One of the shapes that a value can have. Without a <paramref name="Tag"/>, it can be printed but not read.</summary>
internal sealed record Variant(DataScalar? Tag, RecordShape Shape);

internal sealed class RecordShape : Shape
{
    public List<Field> Fields { get; } = [];

    /// <summary>A project type's members that a reply may set, and that no template may see.</summary>
    public List<Field> ReplyOnlyFields { get; } = [];

    public bool IsStruct { get; init; }

    /// <summary>Whether null members print as <c>null</c>, as a C# object's do, where a schema's are left out.</summary>
    public bool KeepsNulls { get; init; }

    /// <summary>Whether a reply with an unknown member is refused.</summary>
    public bool IsClosed { get; init; }

    /// <summary>Whether it implements <c>IJsonOnDeserialized</c>.</summary>
    public bool HasCallback { get; init; }

    /// <summary>Whether a constructor or a setter of its own may change what it is given. Only the tool looks.</summary>
    public bool RunsCode { get; init; }

    /// <summary>For a project type: the fields that its constructor takes, in order, or null if a reply cannot build it.</summary>
    public IReadOnlyList<Field>? Constructor { get; set; }

    /// <summary>The name of the member that holds a variant's tag.</summary>
    public string Discriminator { get; set; } = "$type";

    /// <summary>Its derived types, each before its own base types.</summary>
    public List<Variant> Variants { get; } = [];

    /// <summary>Whether every value is one of the <see cref="Variants"/>.</summary>
    public bool IsAbstract { get; set; }

    /// <summary>A generated type's fields as its constructor takes them: the required ones first.</summary>
    public IReadOnlyList<Field> InParameterOrder => [.. Fields.OrderBy(member => member.Type.IsNullable)];

    /// <summary>Finds a member: <c>first_name</c> and <c>FirstName</c> are the same, unless both exist.</summary>
    public Field? Find(string name) =>
        Fields.Find(member => member.Name == name)
        ?? Fields.Find(member =>
            Spelling.Loose(member.Name) == Spelling.Loose(name)
            || (OtherNameOf(member) is { } other && Spelling.Loose(other) == Spelling.Loose(name))
        );

    /// <summary>The C# name of a project type's member, where JSON calls it something else. A template may use either.</summary>
    public string? OtherNameOf(Field member) =>
        (ClrName is null ? member.OtherName : member.Property.TrimStart('@')) is { Length: > 0 } other
        && Spelling.Loose(other) != Spelling.Loose(member.Name)
            ? other
            : null;
}

/// <summary>How generated code gives a project type's member its value, other than through the constructor.</summary>
internal enum Setter
{
    None,
    Set,
    Init,

    /// <summary>C# demands it in every object initializer.</summary>
    Required,
}

/// <summary>What a reply means by leaving out a project type's member.</summary>
internal enum Absence
{
    /// <summary>Null if its type allows that, and else a fault.</summary>
    ByType,
    Fault,

    /// <summary>A fault, and so is null, whatever its type allows.</summary>
    FaultOrNull,

    /// <summary>The member has a default of its own.</summary>
    Default,
}

/// <summary>What a reply needs to know of a project type's member.</summary>
internal sealed record ClrMember(Setter Setter, Absence Absence)
{
    public static readonly ClrMember ReadOnly = new(Setter.None, Absence.ByType);

    /// <summary>The default of its constructor parameter, as C#.</summary>
    public string? DefaultCode { get; init; }

    /// <summary>Its default, as the model is told it.</summary>
    public string? DefaultText { get; init; }
}

/// <summary>A member of a record. <paramref name="name"/> is how JSON and templates spell it.</summary>
internal sealed class Field(string name, PromptType type)
{
    public string Name { get; } = name;

    public PromptType Type { get; set; } = type;

    public string Property { get; set; } = "";

    /// <summary>The C# name that a descriptor gives it, where the project's type itself cannot be seen.</summary>
    public string? OtherName { get; init; }

    public Span Span { get; init; }

    /// <summary>Whether another tool's file uses it without declaring it.</summary>
    public bool IsUndeclared { get; init; }

    /// <summary>Whether JSON may set it, and it is never written.</summary>
    public bool IsHidden { get; set; }

    public ClrMember Clr { get; set; } = ClrMember.ReadOnly;

    /// <summary>Whether a reply or an example must have it.</summary>
    public bool IsRequired =>
        Clr.Absence is Absence.Fault or Absence.FaultOrNull || (Clr.Absence == Absence.ByType && !Type.IsNullable);

    public Field WithType(PromptType other) =>
        new(Name, other)
        {
            Property = Property,
            OtherName = OtherName,
            Span = Span,
            Clr = Clr,
        };
}
