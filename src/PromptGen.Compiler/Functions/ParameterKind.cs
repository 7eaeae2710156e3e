using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Functions;

/// <summary>What a function's parameter accepts, and what passing it an undeclared input says about that input.</summary>
internal sealed class ParameterKind
{
    public static readonly ParameterKind Text = new()
    {
        Wanted = "text",
        Accepts = (type, converts) => type is ScalarType or EnumType || converts,
        Infer = usage => usage.MarkAsPrinted(),
        IsPrinted = true,
    };

    /// <summary>Anything, as its syntax prints it.</summary>
    public static readonly ParameterKind Printable = new() { Infer = usage => usage.MarkAsPrinted(), IsPrinted = true };

    public static readonly ParameterKind Whole = new()
    {
        Wanted = "a whole number",
        Accepts = (type, converts) =>
            type is ScalarType { Scalar.Family: ScalarFamily.Whole } || (converts && type.IsNumber),
        Infer = usage => usage.Demand(PromptType.Int),
    };

    public static readonly ParameterKind Number = new()
    {
        Wanted = "a number",
        Accepts = (type, _) => type.IsNumber,
        Infer = usage => usage.Demand(PromptType.Double),
    };

    /// <summary>A number, of whatever type the caller has.</summary>
    public static readonly ParameterKind AnyNumber = new()
    {
        Wanted = "a number",
        Accepts = (type, _) => type.IsNumber,
        Infer = usage => usage.MarkAsOpaque(),
    };

    public static readonly ParameterKind Date = new()
    {
        Wanted = "a date",
        Accepts = (type, _) => type.IsDate,
        Infer = usage => usage.Demand(new ScalarType(Scalar.Instant)),
    };

    public static readonly ParameterKind List = new()
    {
        Wanted = "a list",
        Accepts = (type, _) => type is ListType,
        Infer = usage => usage.MarkAsList(),
    };

    /// <summary>A list, a dictionary's keys or a text's characters.</summary>
    public static readonly ParameterKind Sequence = new()
    {
        Wanted = "a list or text",
        Accepts = IsSequence,
        Infer = usage => usage.MarkAsSequence(),
    };

    /// <summary>As <see cref="Sequence"/>, for a function that is seldom meant for text.</summary>
    public static readonly ParameterKind Collection = new()
    {
        Wanted = "a list",
        Accepts = IsSequence,
        Infer = usage => usage.MarkAsList(),
    };

    public static readonly ParameterKind Sized = new()
    {
        Wanted = "a list or text",
        Accepts = (type, converts) => IsSequence(type, converts) || type is MessagesType,
        Infer = usage => usage.MarkAsSized(),
    };

    public static readonly ParameterKind Record = new()
    {
        Wanted = "an object",
        Accepts = (type, _) => type is RecordType or MapType,
        Infer = usage => usage.Demand(PromptType.Any),
    };

    /// <summary>Any data, all of which the function may print.</summary>
    public static readonly ParameterKind Data = new() { Infer = usage => usage.MarkAsOpaque(), IsPrinted = true };

    /// <summary>Anything, with no say in inference.</summary>
    public static readonly ParameterKind Value = new();

    /// <summary>Anything whose type the function looks at.</summary>
    public static readonly ParameterKind Inspected = new() { Infer = usage => usage.MarkAsOpaque() };

    /// <summary>Anything, but text if nothing else is known.</summary>
    public static readonly ParameterKind Sought = new() { Infer = usage => usage.MarkAsPrinted() };

    /// <summary>Anything whose truth is asked, by rules of the function's own.</summary>
    public static readonly ParameterKind Tested = new() { Infer = usage => usage.MarkAsTested() };

    /// <summary>Bound as a condition.</summary>
    public static readonly ParameterKind Flag = new();

    /// <summary>The name of a member of the first argument's items.</summary>
    public static readonly ParameterKind MemberName = new();

    /// <summary>A function as a value.</summary>
    public static readonly ParameterKind Function = new() { Wanted = "a function, as in @string.strip," };

    /// <summary>What messages call it.</summary>
    public string Wanted { get; init; } = "a value";

    /// <summary>Takes the argument's type, and whether the file's format converts values where it can.</summary>
    public Func<PromptType, bool, bool> Accepts { get; init; } = (_, _) => true;

    public Action<Usage> Infer { get; init; } = _ => { };

    /// <summary>Whether the argument becomes text, which messages and media cannot.</summary>
    public bool IsPrinted { get; init; }

    private static bool IsSequence(PromptType type, bool converts) =>
        type is ListType or MapType || type.IsText || (converts && type is RecordType);
}
