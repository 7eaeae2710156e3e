using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Functions;

/// <summary>Jinja's filters, methods, tests and operators.</summary>
internal static class JinjaFunctions
{
    public static readonly string[] Tests =
        "true false boolean string number integer float mapping iterable sequence even odd divisibleby eq equalto sameas ne lt lessthan le gt greaterthan ge in".Split(
            ' '
        );

    public static readonly FunctionSymbol AsText = RuntimeFunctions.PythonText with
    {
        Name = "string",
        Parameters = [AnyText("value")],
        Result = Returns.Text,
    };
    public static readonly FunctionSymbol Float = Filter(
        "float",
        [AnyData("value"), Value("default").Optional()],
        Returns.Any
    );
    public static readonly FunctionSymbol Add = Filter("add", [Value("left"), Value("right")], Returns.Sum) with
    {
        Role = FunctionRole.Addition,
    };
    public static readonly FunctionSymbol DivideWhole = Filter(
        "floordiv",
        [Number("left"), Number("right")],
        Returns.Any
    );
    public static readonly FunctionSymbol Remainder = Filter("mod", [Number("left"), Number("right")], Returns.Any);
    public static readonly FunctionSymbol Slice = Filter(
        "slice",
        [AnyData("value"), Value("start"), Value("stop"), Value("step").Optional()],
        Returns.Same
    );
    public static readonly FunctionSymbol Test = TestOf(ParameterKind.Inspected);
    public static readonly FunctionSymbol IsIn = TestOf(ParameterKind.Sought);

    private static readonly FunctionSymbol Default = Filter(
        "default",
        [Value("value"), Value("default_value").Optional(), Flag("boolean").Optional()],
        Returns.Any
    ) with
    {
        Role = FunctionRole.Fallback,
    };

    public static FunctionCatalog Catalog { get; } =
        new([
            CommonFunctions.Upcase.Named("upper"),
            CommonFunctions.Downcase.Named("lower"),
            CommonFunctions.Size.Named("length"),
            CommonFunctions.Size.Named("count"),
            AsText,
            new("safe", [Value("value")], Returns.Same) { Role = FunctionRole.Identity },
            Filter("capitalize", [AnyText("value")], Returns.Text),
            Filter("title", [AnyText("value")], Returns.Text),
            Filter("escape", [AnyText("value")], Returns.Text),
            Filter("escape", [AnyText("value")], Returns.Text).Named("e"),
            Filter("trim", [AnyText("value"), AnyText("chars").Optional()], Returns.Text),
            Filter("lstrip", [AnyText("value"), AnyText("chars").Optional()], Returns.Text),
            Filter("rstrip", [AnyText("value"), AnyText("chars").Optional()], Returns.Text),
            Filter("trim", [AnyText("value"), AnyText("chars").Optional()], Returns.Text).Named("strip"),
            Filter(
                "replace",
                [AnyText("value"), AnyText("old"), AnyText("new"), Whole("count").Optional()],
                Returns.Text
            ),
            Filter("split", [AnyText("value"), AnyText("sep").Optional(), Whole("maxsplit").Optional()], Returns.Texts),
            Filter("startswith", [AnyText("value"), AnyText("part")], Returns.Bool),
            Filter("endswith", [AnyText("value"), AnyText("part")], Returns.Bool),
            Filter(
                "truncate",
                [
                    AnyText("value"),
                    Whole("length").Optional(),
                    Flag("killwords").Optional(),
                    AnyText("end").Optional(),
                    Whole("leeway").Optional(),
                ],
                Returns.Text
            ),
            Filter(
                "indent",
                [AnyText("value"), Value("width").Optional(), Flag("first").Optional(), Flag("blank").Optional()],
                Returns.Text
            ),
            Filter("wordcount", [AnyText("value")], Returns.Whole),
            Filter("tojson", [AnyData("value"), Whole("indent").Optional()], Returns.Text),
            CommonFunctions.Json.Named("dump"),
            Filter("int", [AnyData("value"), Value("default").Optional()], Returns.Whole),
            Float,
            Filter("abs", [Number("value")], Returns.Any),
            Filter(
                "round",
                [Number("value"), Whole("precision").Optional(), AnyText("method").Optional()],
                Returns.Any
            ),
            DivideWhole,
            Remainder,
            Add,
            Filter("range", [Whole("start"), Whole("stop").Optional(), Whole("step").Optional()], Returns.Wholes),
            Default,
            Default.Named("d"),
            Filter("list", [Sequence("value")], Returns.List),
            Filter(
                "join",
                [Sequence("value"), AnyText("d").Optional(), MemberName("attribute").Optional()],
                Returns.Text
            ),
            Filter("first", [Sequence("value")], Returns.Item),
            Filter("last", [Sequence("value")], Returns.Item),
            Filter("reverse", [Sequence("value")], Returns.Same),
            Filter(
                "sort",
                [
                    List("value"),
                    Flag("reverse").Optional(),
                    Flag("case_sensitive").Optional(),
                    MemberName("attribute").Optional(),
                ],
                Returns.Same
            ),
            Filter(
                "unique",
                [List("value"), Flag("case_sensitive").Optional(), MemberName("attribute").Optional()],
                Returns.Same
            ),
            Filter(
                "min",
                [List("value"), Flag("case_sensitive").Optional(), MemberName("attribute").Optional()],
                Returns.Item
            ),
            Filter(
                "max",
                [List("value"), Flag("case_sensitive").Optional(), MemberName("attribute").Optional()],
                Returns.Item
            ),
            Filter("sum", [AnyData("value"), AnyText("attribute").Optional(), Number("start").Optional()], Returns.Any),
            Filter(
                "selectattr",
                [AnyData("value"), AnyText("attribute"), AnyText("test").Optional(), Value("other").Optional()],
                Returns.Same
            ),
            Filter(
                "rejectattr",
                [AnyData("value"), AnyText("attribute"), AnyText("test").Optional(), Value("other").Optional()],
                Returns.Same
            ),
            Filter("map", [List("value"), MemberName("attribute"), Value("default").Optional()], Returns.Members),
            Filter("items", [Record("value")], Returns.List),
            Filter("dictsort", [Record("value")], Returns.List),
            CommonFunctions.Keys,
            CommonFunctions.Values,
            Filter("get", [Record("value"), AnyText("key"), Value("default").Optional()], Returns.Any),
            Test,
        ]);

    private static FunctionSymbol Filter(string name, Parameter[] parameters, ResultRule result) =>
        new(name, parameters, result) { RuntimeName = "_py_" + name };

    private static FunctionSymbol TestOf(ParameterKind value) =>
        Filter(
            "test",
            [new Parameter("value", value), AnyText("test") with { Choices = Tests }, AnyData("other")],
            Returns.Bool
        );
}
