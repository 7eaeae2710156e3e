using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Functions;

/// <summary>Jinja's filters, methods, tests and operators.</summary>
internal static class JinjaFunctions
{
    public static readonly string[] Tests =
        "true false boolean string number integer float mapping iterable sequence even odd divisibleby eq equalto sameas ne lt lessthan le gt greaterthan ge in".Split(
            ' '
        );

    public static readonly FunctionSymbol AsText = RuntimeFunctions.PythonText.Named("string");

    public static readonly FunctionSymbol Add = Filter("add", [Value("left"), Value("right")], Returns.Sum) with
    {
        Role = FunctionRole.Addition,
        Direct = new DirectForm.PythonOperator("+"),
    };
    public static readonly FunctionSymbol Subtract = Operator("subtract", "-");
    public static readonly FunctionSymbol Multiply = Operator("multiply", "*");
    public static readonly FunctionSymbol Negate = Filter("negate", [], Returns.Any);
    public static readonly FunctionSymbol Tuple = Filter("tuple", [Value("items")], Returns.Same);

    public static readonly FunctionSymbol Divide = Filter(
        "divide",
        [new Parameter("left", ParameterKind.AnyNumber), Number("right")],
        Returns.Any
    );

    /// <summary>The filter <c>format</c>, and <c>%</c> after a text.</summary>
    public static readonly FunctionSymbol Format = Filter(
            "percent",
            [AnyText("value"), AnyData("args").Rest()],
            Returns.Text
        )
        .Named("format");

    /// <summary><c>map</c> with the name of a filter.</summary>
    public static readonly FunctionSymbol Apply = Filter(
            "apply",
            [Collection("value"), Function("filter"), Printable("args").Rest()],
            Returns.List
        )
        .Named("map");

    /// <summary>The method, which finds words in another way than the filter.</summary>
    public static readonly FunctionSymbol TitleMethod = Filter("title_method", [AnyText("value")], Returns.Text)
        .Named("title");

    public static readonly FunctionSymbol DivideWhole = Filter(
        "floordiv",
        [Number("left"), Number("right")],
        Returns.Any
    );
    public static readonly FunctionSymbol Remainder = Filter("mod", [Number("left"), Number("right")], Returns.Any) with
    {
        Direct = new DirectForm.PythonOperator("%"),
    };
    public static readonly FunctionSymbol Slice = Filter(
        "slice",
        [AnyData("value"), Value("start"), Value("stop"), Value("step").Optional()],
        Returns.Same
    );
    public static readonly FunctionSymbol Test = TestOf(ParameterKind.Inspected);
    public static readonly FunctionSymbol IsIn = TestOf(ParameterKind.Sought) with { Role = FunctionRole.Membership };

    private static readonly FunctionSymbol Trim = Filter(
        "trim",
        [AnyText("value"), AnyText("chars").Optional()],
        Returns.Text
    ) with
    {
        Direct = new DirectForm.OfTexts("JinjaFilters.Trim"),
    };

    private static readonly FunctionSymbol Length = CommonFunctions.Size with
    {
        RuntimeName = "_py_length",
        Direct = new DirectForm.Size(CountsCodePoints: true),
    };

    private static readonly FunctionSymbol Default = Filter(
        "default",
        [Value("value"), Value("default_value").Optional(), Flag("boolean").Optional()],
        Returns.Any
    ) with
    {
        Role = FunctionRole.Fallback,
        Direct = new DirectForm.IfNull(),
    };

    public static FunctionCatalog Catalog { get; } =
        new([
            Filter("upper", [Printable("value")], Returns.Text) with
            {
                Direct = new DirectForm.OfTexts("JinjaFilters.Upper"),
            },
            Filter("lower", [Printable("value")], Returns.Text) with
            {
                Direct = new DirectForm.OfTexts("JinjaFilters.Lower"),
            },
            Length.Named("length"),
            Length.Named("count"),
            AsText,
            Format,
            Filter("safe", [Value("value")], Returns.Same) with
            {
                Role = FunctionRole.Identity,
            },
            Filter("capitalize", [AnyText("value")], Returns.Text) with
            {
                Direct = new DirectForm.OfTexts("JinjaFilters.Capitalize"),
            },
            Filter("title", [AnyText("value")], Returns.Text),
            Filter("escape", [AnyText("value")], Returns.Text),
            Filter("escape", [AnyText("value")], Returns.Text).Named("e"),
            Trim,
            Filter("lstrip", [AnyText("value"), AnyText("chars").Optional()], Returns.Text),
            Filter("rstrip", [AnyText("value"), AnyText("chars").Optional()], Returns.Text),
            Trim.Named("strip"),
            Filter(
                "replace",
                [AnyText("value"), AnyText("old"), AnyText("new"), Whole("count").Optional()],
                Returns.Text
            ) with
            {
                Direct = new DirectForm.OfTexts("JinjaFilters.Replace", Count: 3),
            },
            Filter("split", [AnyText("value"), AnyText("sep").Optional(), Whole("maxsplit").Optional()], Returns.Texts),
            Filter("startswith", [AnyText("value"), Printable("part")], Returns.Bool),
            Filter("endswith", [AnyText("value"), Printable("part")], Returns.Bool),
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
                [
                    AnyText("value"),
                    Value("width").Optional().ByType(),
                    Flag("first").Optional(),
                    Flag("blank").Optional(),
                ],
                Returns.Text
            ),
            Filter("wordcount", [AnyText("value")], Returns.Whole),
            Filter("tojson", [AnyData("value").ByType(), Whole("indent").Optional()], Returns.Text) with
            {
                GivesJson = true,
            },
            CommonFunctions.Json.Named("dump"),
            CommonFunctions.OutputJson,
            Filter("int", [AnyData("value"), Value("default").Optional()], Returns.Whole),
            Filter("float", [AnyData("value"), Value("default").Optional()], Returns.Any),
            Filter("abs", [Number("value")], Returns.Any),
            Filter(
                "round",
                [
                    Number("value"),
                    Whole("precision").Optional(),
                    AnyText("method").Optional() with
                    {
                        Choices = ["common", "ceil", "floor"],
                    },
                ],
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
                [Collection("value"), AnyText("d").Optional(), MemberName("attribute").Optional()],
                Returns.Text
            ) with
            {
                Direct = new DirectForm.Join(),
            },
            Filter("first", [Sequence("value")], Returns.Item),
            Filter("last", [Sequence("value")], Returns.Item),
            Filter("reverse", [Sequence("value")], Returns.Same),
            Filter(
                "sort",
                [
                    Collection("value").ByType(),
                    Flag("reverse").Optional(),
                    Flag("case_sensitive").Optional(),
                    MemberName("attribute").Optional().ByType(),
                ],
                Returns.Items
            ),
            Filter(
                "unique",
                [Collection("value"), Flag("case_sensitive").Optional(), MemberName("attribute").Optional()],
                Returns.Items
            ),
            Filter(
                "min",
                [
                    Collection("value").ByType(),
                    Flag("case_sensitive").Optional(),
                    MemberName("attribute").Optional().ByType(),
                ],
                Returns.Item
            ),
            Filter(
                "max",
                [
                    Collection("value").ByType(),
                    Flag("case_sensitive").Optional(),
                    MemberName("attribute").Optional().ByType(),
                ],
                Returns.Item
            ),
            Filter(
                "sum",
                [AnyData("value").ByType(), AnyText("attribute").Optional(), Number("start").Optional()],
                Returns.Any
            ),
            Filter(
                "selectattr",
                [AnyData("value"), AnyText("attribute"), TestName().Optional(), Value("other").Optional().ByType()],
                Returns.Same
            ),
            Filter(
                "rejectattr",
                [AnyData("value"), AnyText("attribute"), TestName().Optional(), Value("other").Optional().ByType()],
                Returns.Same
            ),
            Filter(
                "select",
                [Collection("value").ByType(), TestName().Optional(), Printable("other").Optional().ByType()],
                Returns.Items
            ),
            Filter(
                "reject",
                [Collection("value").ByType(), TestName().Optional(), Printable("other").Optional().ByType()],
                Returns.Items
            ),
            Filter("map", [List("value"), MemberName("attribute"), Value("default").Optional()], Returns.Members),
            Filter("items", [Record("value")], Returns.List),
            Filter(
                "dictsort",
                [
                    Record("value"),
                    Flag("case_sensitive").Optional(),
                    AnyText("by").Optional() with
                    {
                        Choices = ["key", "value"],
                    },
                    Flag("reverse").Optional(),
                ],
                Returns.List
            ),
            CommonFunctions.Keys,
            CommonFunctions.Values,
            Filter("get", [Record("value"), AnyText("key"), Value("default").Optional()], Returns.Any),
            Test,
        ]);

    private static FunctionSymbol Filter(string name, Parameter[] parameters, ResultRule result) =>
        new(name, parameters, result) { RuntimeName = "_py_" + name };

    private static FunctionSymbol Operator(string name, string symbol) =>
        Filter(name, [], Returns.Any) with
        {
            Direct = new DirectForm.PythonOperator(symbol),
        };

    private static Parameter TestName() =>
        AnyText("test") with
        {
            Choices = [.. Tests, "defined", "undefined", "none", "==", "!=", "<", "<=", ">", ">="],
        };

    private static FunctionSymbol TestOf(ParameterKind value) =>
        Filter(
            "test",
            [new Parameter("value", value), AnyText("test") with { Choices = Tests }, AnyData("other")],
            Returns.Bool
        );
}
