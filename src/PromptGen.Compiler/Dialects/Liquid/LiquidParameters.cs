using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>The parameters of Liquid's functions, which take text for a number, and a single value for a list.</summary>
internal static class LiquidParameters
{
    private static readonly ParameterKind Numeric = new()
    {
        Wanted = "a number",
        Accepts = IsNumeric,
        Infer = usage => usage.Demand(PromptType.Double),
    };

    private static readonly ParameterKind Counting = new()
    {
        Wanted = "a whole number",
        Accepts = IsNumeric,
        Infer = usage => usage.Demand(PromptType.Int),
    };

    private static readonly ParameterKind Listed = new()
    {
        Wanted = "a list",
        Accepts = (type, converts) => HasItems(type) || (converts && IsData(type)),
        Infer = usage => usage.MarkAsList(),
    };

    private static readonly ParameterKind Sequential = new()
    {
        Wanted = "a list or text",
        Accepts = Listed.Accepts,
        Infer = usage => usage.MarkAsSequence(),
    };

    private static readonly ParameterKind Joinable = new()
    {
        Wanted = "a list of values that print",
        Accepts = (type, converts) => Listed.Accepts(type, converts) && type.Reach().All(IsData),
        Infer = Listed.Infer,
    };

    /// <summary>Says nothing of an undeclared value, which what is done with the result will.</summary>
    private static readonly ParameterKind Divisible = new()
    {
        Wanted = "a list or text",
        Accepts = (type, _) => IsData(type),
    };

    private static readonly ParameterKind Dated = new()
    {
        Wanted = "a date",
        Accepts = (type, _) => type.IsDate || type.IsText || type.IsNumber,
        Infer = ParameterKind.Date.Infer,
    };

    private static readonly ParameterKind Absent = new() { Infer = usage => usage.MarkAsOptional() };

    public static Parameter Amount(string name) => new(name, Numeric);

    public static Parameter Count(string name) => new(name, Counting);

    public static Parameter Items(string name) => new(name, Listed);

    public static Parameter ItemsOrText(string name) => new(name, Sequential);

    public static Parameter Joined(string name) => new(name, Joinable);

    public static Parameter Sliced(string name) => new(name, Divisible);

    public static Parameter Time(string name) => new(name, Dated);

    public static Parameter MaybeNil(string name) => new(name, Absent);

    public static Parameter Inspected(string name) => new(name, ParameterKind.Inspected);

    private static bool IsNumeric(PromptType type, bool converts) =>
        type.IsNumber || type.IsText || (converts && IsData(type));

    private static bool HasItems(PromptType type) => type is ListType or MapType || type.IsText;

    private static bool IsData(PromptType type) => type is not (MessagesType or MediaType);
}
