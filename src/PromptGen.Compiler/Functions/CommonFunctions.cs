using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Functions;

/// <summary>Functions that belong to no one syntax.</summary>
internal static class CommonFunctions
{
    public static readonly FunctionSymbol Json = OfText(
        "json",
        "Json",
        [AnyData("value").ByType(), Whole("indent").Optional()]
    ) with
    {
        GivesJson = true,
    };

    /// <summary>A value as the model is asked to write a reply.</summary>
    public static readonly FunctionSymbol OutputJson = new("output_json", [AnyData("value").ByType()], Returns.Text)
    {
        RuntimeName = "_output_json",
        GivesJson = true,
        Direct = new DirectForm.OfWriter("OutputJson"),
    };

    /// <summary>Keeps a value within the JSON string that it is printed in.</summary>
    public static readonly FunctionSymbol InJsonString = OfText("in_json_string", "InJsonString", [AnyText("text")]);

    public static readonly FunctionSymbol Join = OfText(
        "join",
        "Join",
        [List("list"), AnyText("delimiter").Optional()]
    ) with
    {
        Direct = new DirectForm.Join(),
    };
    public static readonly FunctionSymbol Upcase = OnText("upcase", "ToUpperInvariant");
    public static readonly FunctionSymbol Downcase = OnText("downcase", "ToLowerInvariant");
    public static readonly FunctionSymbol Strip = OnText("strip", "Trim");
    public static readonly FunctionSymbol Truncate = OfText(
        "truncate",
        "Truncate",
        [AnyText("text"), Whole("length"), AnyText("ellipsis").Optional()]
    );

    /// <summary>As a template calls it. Binding turns it into <see cref="Formatted"/> and <see cref="Aligned"/>.</summary>
    public static readonly FunctionSymbol Format = new(
        "format",
        [Value("value"), AnyText("format").Optional(), Whole("width").Optional()],
        Returns.Text
    )
    {
        RuntimeName = "_format",
        Role = FunctionRole.Format,
    };

    public static readonly FunctionSymbol Formatted = OfText(
        "format",
        "Format",
        [Value("value"), AnyText("format"), AnyText("culture").Optional(), AnyText("type").Optional()]
    );
    public static readonly FunctionSymbol Aligned = OfText("align", "Align", [AnyText("text"), Whole("width")]);

    public static readonly FunctionSymbol Size = new("size", [Sized("value")], Returns.Whole)
    {
        RuntimeName = "_size",
        Direct = new DirectForm.Size(),
    };

    public static readonly FunctionSymbol Default = new("default", [Value("value"), Value("default")], Returns.Any)
    {
        RuntimeName = "_default",
        Role = FunctionRole.Fallback,
        Direct = new DirectForm.Default(),
    };

    public static readonly FunctionSymbol Keys = new("keys", [Record("value")], Returns.Texts)
    {
        RuntimeName = "_keys",
    };
    public static readonly FunctionSymbol Values = new("values", [Record("value")], Returns.List)
    {
        RuntimeName = "_values",
    };

    /// <summary>Python's format <c>03d</c>.</summary>
    public static readonly FunctionSymbol FormatWhole = NumberFormat(Whole("value"));

    /// <summary>Python's format <c>,.2f</c>.</summary>
    public static readonly FunctionSymbol FormatFixed = NumberFormat(Number("value"));

    private static FunctionSymbol OfText(string name, string method, Parameter[] parameters) =>
        new(name, parameters, Returns.Text)
        {
            RuntimeName = "_" + name,
            Direct = new DirectForm.Method("PromptText." + method),
        };

    private static FunctionSymbol OnText(string name, string method) =>
        new(name, [AnyText("text")], Returns.Text)
        {
            RuntimeName = "_" + name,
            Direct = new DirectForm.TextMethod(method),
        };

    private static FunctionSymbol NumberFormat(Parameter value) =>
        new("format", [value, Whole("digits"), Whole("width"), Flag("zeros"), Flag("commas")], Returns.Text)
        {
            RuntimeName = "_py_format",
        };
}
