namespace PromptGen.Compiler.Types;

/// <summary>Two readings of an undeclared value that give different results. The first is the one that is taken.</summary>
internal enum Doubt
{
    TextOrNumber,

    /// <summary>As text, <c>0</c> and <c>false</c> are true.</summary>
    TextOrFalse,
    WholeOrFraction,

    /// <summary>Text, a list and an object all have a size and items.</summary>
    ListOrOther,

    /// <summary>The generated class has only the members that the template is seen to read.</summary>
    MoreMembers,
}

/// <summary>An inferred type, with the uses that it was inferred from.</summary>
internal sealed class Guess(Usage usage, PromptType type)
{
    private PromptType? _open;

    public Usage Usage => usage;

    public PromptType Type => type;

    public Guess? Item { get; } =
        type is ListType list && !usage.IsDeclared && usage.Item is { } item ? new Guess(item, list.Item) : null;

    public IReadOnlyList<(string Name, Guess Guess)> Members { get; } =
        type is RecordType record && !usage.IsDeclared
            ?
            [
                .. record
                    .Shape.Fields.Where(member => usage.MemberNamed(member.Name) is not null)
                    .Select(member => (member.Name, new Guess(usage.MemberNamed(member.Name)!, member.Type))),
            ]
            : [];

    /// <summary>The type for a host that sees the value: what the template needs of its shape, and <c>any</c> for the rest.</summary>
    public PromptType Open() => _open ??= FindOpen();

    private PromptType FindOpen()
    {
        var open = Type switch
        {
            _ when Usage.IsDeclared || Type.IsDate || Type is MessagesType or MediaType => Type,
            RecordType when Usage.DoubtAbout(Type, typeMatters: false) is null => OpenRecord(),
            ListType
                when Usage.DoubtAbout(Type, typeMatters: false) is null && Item?.Open() is { } item and not AnyType =>
                new ListType(item),
            _ => PromptType.Any,
        };
        return open with { IsNullable = Type.IsNullable || Usage.MayBeUnmeant };
    }

    /// <summary>Each part of the value whose guessed type changes the result, by its path.</summary>
    public IEnumerable<(string Path, PromptType Type, Doubt Doubt)> Doubts(string path, bool typeMatters = false)
    {
        if (Usage.DoubtAbout(Type, typeMatters) is { } doubt)
            return [(path, Type, doubt)];

        if (Item is { } item)
            return item.Doubts(path + "[]", Usage.TypeOfItemsMatters(typeMatters));

        return Members.SelectMany(member => member.Guess.Doubts($"{path}.{member.Name}"));
    }

    private RecordType OpenRecord()
    {
        var shape = new RecordShape();
        shape.Fields.AddRange(Members.Select(member => new Field(member.Name, member.Guess.Open())));
        return new RecordType(shape);
    }
}
