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
}

internal sealed record EnumValue(string Text, string CSharpName);

internal sealed class EnumShape(IReadOnlyList<EnumValue> values) : Shape
{
    public IReadOnlyList<EnumValue> Values { get; } = values;

    public static EnumShape Of(IEnumerable<string> texts)
    {
        var taken = new HashSet<string>();
        return new EnumShape([
            .. texts
                .Distinct()
                .Select(text => new EnumValue(
                    text,
                    Names.Unique(text.Length == 0 ? "Empty" : Names.Pascal(text), taken)
                )),
        ]);
    }
}

internal sealed class RecordShape : Shape
{
    public List<Field> Fields { get; } = [];

    public bool IsStruct { get; init; }

    /// <summary>Whether null members print as <c>null</c>, as a C# object's do, where a schema's are left out.</summary>
    public bool KeepsNulls { get; init; }

    /// <summary>For a project type: the fields that its constructor takes, in order, or null if a reply cannot build it.</summary>
    public IReadOnlyList<Field>? Constructor { get; set; }

    /// <summary>Finds a member: <c>first_name</c> and <c>FirstName</c> are the same, unless both exist.</summary>
    public Field? Find(string name) =>
        Fields.Find(member => member.Name == name)
        ?? Fields.Find(member =>
            Spelling.Loose(member.Name) == Spelling.Loose(name)
            || (ClrName is not null && Spelling.Loose(member.Property) == Spelling.Loose(name))
        );
}

/// <summary>A member of a record. <paramref name="name"/> is how JSON and templates spell it.</summary>
internal sealed class Field(string name, PromptType type)
{
    public string Name { get; } = name;

    public PromptType Type { get; set; } = type;

    public string Property { get; set; } = "";

    public Span Span { get; init; }

    /// <summary>Whether another tool's file uses it without declaring it.</summary>
    public bool IsUndeclared { get; init; }

    /// <summary>For a project type: whether an object initializer can set it.</summary>
    public bool IsSettable { get; init; }
}
