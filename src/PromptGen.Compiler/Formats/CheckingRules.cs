namespace PromptGen.Compiler.Formats;

/// <summary>What becomes of a name that a file uses and does not declare.</summary>
internal enum UndeclaredNames
{
    /// <summary>An error if the file declares any input, and else an inferred input.</summary>
    Refused,

    /// <summary>An optional input and a warning if the file declares any input, and else an inferred input.</summary>
    OptionalIfAnyDeclared,

    /// <summary>An optional input and a warning.</summary>
    Optional,

    /// <summary>An inferred input, whatever else the file declares.</summary>
    Inferred,
}

/// <summary>How strictly a format's files are checked.</summary>
internal sealed record CheckingRules(UndeclaredNames UndeclaredNames)
{
    public static readonly CheckingRules Strict = new(UndeclaredNames.Refused);

    /// <summary>The ways of tools whose templates have no types.</summary>
    public static readonly CheckingRules Dynamic = new(UndeclaredNames.Optional)
    {
        ValuesMayBeMissing = true,
        ConvertsValues = true,
        PartialsAreInlineText = true,
        IgnoresStrayDefaults = true,
        ReservesOutputSchema = false,
    };

    /// <summary>Whether a missing member, item or loop is empty, where otherwise it is an error. Whatever is inferred is then optional.</summary>
    public bool ValuesMayBeMissing { get; init; }

    /// <summary>Whether a value of one type serves as another where it can: <c>"128"</c> as a number, or a list as text.</summary>
    public bool ConvertsValues { get; init; }

    /// <summary>Whether a partial is only a piece of its includer, with no inputs of its own to check a call against.</summary>
    public bool PartialsAreInlineText { get; init; }

    /// <summary>Whether a default may name an input that the template never uses.</summary>
    public bool IgnoresStrayDefaults { get; init; }

    /// <summary>Whether <c>output_schema</c> is no input even in a file without a reply type.</summary>
    public bool ReservesOutputSchema { get; init; } = true;

    /// <summary>Whether a top-level <c>key: text</c> is an input if the body uses it.</summary>
    public bool PlainKeysAreInputs { get; init; }
}
