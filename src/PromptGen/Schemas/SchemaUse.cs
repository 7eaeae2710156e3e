namespace PromptGen.Schemas;

/// <summary>Where JSON comes from, which decides what is forgiven.</summary>
internal enum JsonSource
{
    /// <summary>An input of a loaded prompt. Members that nothing reads are passed over.</summary>
    Input,

    /// <summary>As <see cref="Input"/>, but 42 serves for text and "42" for a number, as in other tools' formats.</summary>
    LooseInput,

    /// <summary>An input for the catalogue. No member of it may go unread.</summary>
    Catalog,

    /// <summary>As <see cref="Catalog"/>, from a caller who may not speak for the application.</summary>
    Outsider,

    /// <summary>A model's reply. Repairs that lose nothing are made, and all that would need a guess is refused.</summary>
    Reply,
}

/// <summary>What reading JSON gives.</summary>
internal enum ReadAs
{
    /// <summary>.NET's own scalars, for generated readers to cast.</summary>
    NetValues,
    TemplateValues,

    /// <summary>Template values in which a <c>number</c> without a fraction is whole, for a syntax that prints the two differently.</summary>
    WholeTemplateValues,

    /// <summary>Template values, with the fields that were given as null.</summary>
    GivenFields,

    /// <summary>As <see cref="GivenFields"/>, with the members that the schema does not have.</summary>
    AllMembers,
}

/// <summary>What JSON is read for.</summary>
internal readonly record struct SchemaUse(JsonSource Source, ReadAs Result)
{
    public static readonly SchemaUse Reply = new(JsonSource.Reply, ReadAs.NetValues);

    public bool IsReply => Source == JsonSource.Reply;

    public bool IsOfCatalog => Source is JsonSource.Catalog or JsonSource.Outsider;

    /// <summary>Whether the value goes to C# types or to a reply's reader, and not to a template.</summary>
    public bool IsForCode => IsReply || IsOfCatalog;
}
