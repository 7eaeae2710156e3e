using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;
using static PromptGen.Compiler.Dialects.LiquidParameters;
using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Dialects;

/// <summary>The functions that Liquid's own syntax stands for. No template can name them.</summary>
internal static class LiquidOperators
{
    public const string Prefix = "_lq_";

    public static readonly FunctionSymbol Print = Define("print", [Printable("value")], Returns.Text);
    public static readonly FunctionSymbol IsTrue = Define("is_true", [Value("value")], Returns.Bool);
    public static readonly FunctionSymbol IsEmpty = Define("is_empty", [Value("value")], Returns.Bool);
    public static readonly FunctionSymbol IsBlank = Define("is_blank", [MaybeNil("value")], Returns.Bool);
    public static readonly FunctionSymbol Test = Define("test", [], Returns.Bool);
    public static readonly FunctionSymbol Property = Define("property", [], Returns.Any);
    public static readonly FunctionSymbol Range = Define("range", [Count("first"), Count("last")], Returns.List);
    public static readonly FunctionSymbol StartsWith = Search("startswith", Printable("value"));
    public static readonly FunctionSymbol EndsWith = Search("endswith", Printable("value"));
    public static readonly FunctionSymbol Contains = Search("contains", Inspected("value")) with
    {
        Role = FunctionRole.Containment,
    };

    public static readonly FunctionSymbol Item = Define("item", [], Returns.Any) with
    {
        Direct = new DirectForm.LookUp(),
    };

    public static readonly FunctionSymbol Looped = Define("items", [], Returns.Any);

    public static readonly FunctionSymbol Window = Define(
        "window",
        [Items("list"), Count("offset"), Count("limit"), Value("reversed")],
        Returns.Items
    );

    public static readonly FunctionSymbol IncludedFor = Repeats("included", Items("list"), Returns.Items);
    public static readonly FunctionSymbol Rendered = Repeats("rendered", Items("list"), Returns.Items);
    public static readonly FunctionSymbol IncludedWith = Repeats("included", Value("value"), call =>
        call.First as ListType ?? new ListType(call.First)
    );

    /// <summary>A function of the runtime's <c>LiquidFunctions</c>, which both renderers call by its name.</summary>
    public static FunctionSymbol Define(string name, Parameter[] parameters, ResultRule result) =>
        new(name, parameters, result) { RuntimeName = Prefix + name };

    private static FunctionSymbol Search(string name, Parameter whole) =>
        Define(name, [whole, new Parameter("part", ParameterKind.Sought)], Returns.Bool);

    private static FunctionSymbol Repeats(string name, Parameter value, ResultRule result) =>
        Define(name, [value], result) with
        {
            Direct = new DirectForm.ListAsItIs(),
        };
}
