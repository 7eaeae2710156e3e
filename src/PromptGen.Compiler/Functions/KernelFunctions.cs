using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Functions;

/// <summary>The helpers that Semantic Kernel adds to Handlebars and Jinja, where they are functions.</summary>
internal static class KernelFunctions
{
    /// <summary>A value as Handlebars.Net prints it.</summary>
    public static readonly FunctionSymbol Print = Of("print", [Printable("value")], Returns.Text);

    private static readonly FunctionSymbol[] Common =
    [
        .. Spellings(Of("camel_case", [AnyText("text")], Returns.Text), "camelCase"),
        .. Spellings(Of("snake_case", [AnyText("text")], Returns.Text), "snakeCase"),
        .. Spellings(Of("double_open", [], Returns.Text), "doubleOpen"),
        .. Spellings(Of("double_close", [], Returns.Text), "doubleClose"),
        Of("array", [AnyData("items").Rest()], Returns.List),
    ];

    public static FunctionCatalog Handlebars { get; } =
        new([
            .. Common,
            Of("json", [AnyData("value")], Returns.Text),
            Of("concat", [Printable("values").Rest()], Returns.Text),
            Of("range", [Operand("first"), Operand("last")], Returns.Wholes),
            Of("or", [Operand("values").Rest()], Returns.Bool),
            Of("add", [Operand("first"), Operand("others").Rest()], Returns.Any),
            Of("subtract", [Operand("first"), Operand("others").Rest()], Returns.Any),
            .. Spellings(Comparison("less_than"), "lessThan"),
            .. Spellings(Comparison("greater_than"), "greaterThan"),
            .. Spellings(Comparison("less_than_or_equal"), "lessThanOrEqual"),
            .. Spellings(Comparison("greater_than_or_equal"), "greaterThanOrEqual"),
        ]);

    public static FunctionCatalog Jinja { get; } = new([.. JinjaFunctions.Catalog.All, .. Common]);

    private static FunctionSymbol Of(string name, Parameter[] parameters, ResultRule result) =>
        new(name, parameters, result) { RuntimeName = "_sk_" + name };

    // These helpers take a number or its digits alike, so an argument says nothing of its type.
    private static Parameter Operand(string name) => new(name, ParameterKind.Inspected);

    private static FunctionSymbol Comparison(string name) =>
        Of(name, [Operand("left"), Operand("right")], Returns.Bool);

    private static FunctionSymbol[] Spellings(FunctionSymbol function, string other) =>
        [function, function.Named(other)];
}
