namespace PromptGen.Compiler.Functions;

/// <summary>A function that templates can call.</summary>
/// <param name="Name">What a template calls it.</param>
/// <param name="Parameters">In order, the required ones first.</param>
/// <param name="Result">Gives a call its type.</param>
internal sealed record FunctionSymbol(string Name, IReadOnlyList<Parameter> Parameters, ResultRule Result)
{
    /// <summary>What the Scriban text calls it. Compiled libraries hold these names, so they are for good.</summary>
    public string RuntimeName { get; init; } = Name;

    public FunctionRole Role { get; init; }

    /// <summary>Whether its text is always one whole JSON value.</summary>
    public bool GivesJson { get; init; }

    /// <summary>Its form in generated C# for arguments of fitting types. Any other call goes by <see cref="RuntimeName"/>.</summary>
    public DirectForm? Direct { get; init; }

    /// <summary>What a comment in generated code calls it, where no template would know it by name.</summary>
    public string? Construct { get; init; }

    /// <summary>A faster function that means the same for calls with few enough arguments.</summary>
    public FunctionSymbol? Simpler { get; init; }

    public FunctionSymbol Named(string name) => this with { Name = name };
}

/// <summary>What a function does beyond taking values and giving one, which binding must know.</summary>
internal enum FunctionRole
{
    Plain,

    /// <summary>Gives its first argument or, in its absence, its second.</summary>
    Fallback,

    /// <summary>Gives its first argument, and so is never called.</summary>
    Identity,

    /// <summary>Is the operator <c>+</c>, so that each argument says something of the other's type.</summary>
    Addition,

    /// <summary>Is the operator <c>in</c>: the first argument is looked for in the last.</summary>
    Membership,

    /// <summary>The last argument is looked for in the first.</summary>
    Containment,

    /// <summary>Applies a .NET format and a width, which are checked against the value's type.</summary>
    Format,
}
