namespace PromptGen.Schemas;

/// <summary>What JSON is read for, which decides how strict the reading is and what it gives.</summary>
internal sealed record SchemaUse
{
    /// <summary>A caller's input, as template values.</summary>
    public static readonly SchemaUse Input = new();

    /// <summary>As <see cref="Input"/>, but takes 42 for text and "42" for a number, as other tools' formats do.</summary>
    public static readonly SchemaUse LooseInput = new() { IsLoose = true };

    /// <summary>A caller's input, as .NET scalars for generated readers to cast. No member of it may go unread.</summary>
    public static readonly SchemaUse JsonInput = new() { IsJsonInput = true, GivesNetScalars = true };

    /// <summary>As <see cref="JsonInput"/>, from a caller who may not speak for the application.</summary>
    public static readonly SchemaUse OutsidersInput = JsonInput with { IsOutsiders = true };

    /// <summary>A model's reply, as .NET scalars for generated readers to cast.</summary>
    public static readonly SchemaUse Reply = new() { IsReply = true, GivesNetScalars = true };

    /// <summary>A model's reply, as template values.</summary>
    public static readonly SchemaUse ReplyFields = new() { IsReply = true };

    /// <summary>As <see cref="ReplyFields"/>, with each object's members as they were given, known or not.</summary>
    public static readonly SchemaUse WholeReply = new()
    {
        IsReply = true,
        KeepsNulls = true,
        KeepsUnknown = true,
    };

    /// <summary>As <see cref="ReplyFields"/>, with the nulls that were given.</summary>
    public static readonly SchemaUse Answer = new() { IsReply = true, KeepsNulls = true };

    public bool IsLoose { get; private init; }

    /// <summary>Whether repairs that lose nothing are made, and all that would need a guess is refused.</summary>
    public bool IsReply { get; private init; }

    public bool GivesNetScalars { get; private init; }

    public bool IsJsonInput { get; private init; }

    public bool IsOutsiders { get; private init; }

    public bool KeepsNulls { get; private init; }

    public bool KeepsUnknown { get; private init; }

    /// <summary>Whether the value goes to C# types or to a reply's reader, and not to a template.</summary>
    public bool IsForCode => IsReply || IsJsonInput;

    /// <summary>Whether a <c>number</c> without a fraction is given as a whole number, for a syntax that prints the two differently.</summary>
    public bool KeepsWholeNumbers { get; init; }
}
