using static PromptGen.Compiler.Functions.FunctionCatalog;
using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Functions;

/// <summary>The functions of the Scriban syntax. Unless it says otherwise, each is Scriban's own, under its own name.</summary>
internal static class ScribanFunctions
{
    /// <summary>Those that the runtime's <c>ModuleFunctions</c> has too.</summary>
    private static readonly HashSet<string> WithoutScriban =
    [
        .. "append prepend capitalize lstrip rstrip empty whitespace contains starts_with ends_with replace split pluralize"
            .Split(' ')
            .Select(name => "string." + name),
        .. "first last reverse limit offset".Split(' ').Select(name => "array." + name),
    ];

    public static FunctionCatalog Catalog { get; } =
        new([.. Everyday(), .. Arrays().Concat(Strings()).Select(WithForm), .. Numbers(), .. Patterns(), .. Times()]);

    private static FunctionSymbol WithForm(FunctionSymbol function) =>
        WithoutScriban.Contains(function.Name) ? function with { Direct = new DirectForm.Module() } : function;

    private static FunctionSymbol[] Everyday() =>
        [
            CommonFunctions.Json,
            CommonFunctions.Json.Named("object.to_json"),
            CommonFunctions.OutputJson,
            CommonFunctions.Join,
            new(
                "array.join",
                [List("list"), AnyText("delimiter").Optional(), Function("function").Optional()],
                Returns.Text
            )
            {
                Simpler = CommonFunctions.Join,
            },
            CommonFunctions.Size,
            CommonFunctions.Size.Named("object.size"),
            CommonFunctions.Size.Named("array.size") with
            {
                Parameters = [List("list")],
            },
            CommonFunctions.Size.Named("string.size") with
            {
                Parameters = [AnyText("text")],
            },
            CommonFunctions.Upcase,
            CommonFunctions.Upcase.Named("string.upcase"),
            CommonFunctions.Downcase,
            CommonFunctions.Downcase.Named("string.downcase"),
            CommonFunctions.Strip,
            CommonFunctions.Strip.Named("string.strip"),
            CommonFunctions.Truncate,
            CommonFunctions.Truncate.Named("string.truncate"),
            CommonFunctions.Format,
            CommonFunctions.Default,
            CommonFunctions.Default.Named("object.default"),
            CommonFunctions.Keys.Named("object.keys"),
            CommonFunctions.Values.Named("object.values"),
            new("object.has_key", [Record("value"), AnyText("key")], Returns.Bool) { RuntimeName = "_has_key" },
            new("object.has_value", [Record("value"), AnyText("key")], Returns.Bool) { RuntimeName = "_has_value" },
            new("object.from_json", [AnyText("json")], Returns.Any) { RuntimeName = "_from_json" },
            .. Alike(
                ["object.format", "math.format"],
                [Value("value").ByType(), AnyText("format"), AnyText("culture").Optional()],
                Returns.Text
            ),
        ];

    private static FunctionSymbol[] Arrays() =>
        [
            new("array.add", [List("list"), AnyData("value")], Returns.List),
            .. Alike(["array.add_range", "array.concat"], [List("list1"), List("list2")], Returns.List),
            .. Alike(["array.compact", "array.reverse", "array.uniq"], [List("list")], Returns.Same),
            new("array.cycle", [List("list"), AnyText("group").Optional()], Returns.Item),
            new("array.any", [List("list"), Function("function"), AnyData("args").Optional()], Returns.Bool),
            new("array.each", [List("list"), Function("function")], Returns.List),
            new("array.filter", [List("list"), Function("function")], Returns.Same),
            .. Alike(["array.first", "array.last"], [List("list")], Returns.Item),
            new("array.insert_at", [List("list"), Whole("index"), AnyData("value")], Returns.List),
            new("array.limit", [List("list"), Whole("count")], Returns.Same),
            .. Alike(["array.offset", "array.remove_at"], [List("list"), Whole("index")], Returns.Same),
            new("array.map", [List("list"), MemberName("member")], Returns.Members),
            new("array.sort", [List("list").ByType(), MemberName("member").Optional().ByType()], Returns.Same),
            new("array.contains", [List("list"), Value("item")], Returns.Bool) { Role = FunctionRole.Containment },
        ];

    private static FunctionSymbol[] Strings() =>
        [
            .. Alike(
                [
                    "string.escape",
                    "string.capitalize",
                    "string.capitalizewords",
                    "string.handleize",
                    "string.literal",
                    "string.lstrip",
                    "string.rstrip",
                    "string.strip_newlines",
                ],
                [AnyText("text")],
                Returns.Text
            ),
            .. Alike(
                [
                    "string.md5",
                    "string.sha1",
                    "string.sha256",
                    "string.sha512",
                    "string.base64_encode",
                    "string.base64_decode",
                ],
                [AnyText("text")],
                Returns.Text
            ),
            .. Alike(
                ["html.strip", "html.escape", "html.newline_to_br", "html.url_encode", "html.url_escape"],
                [AnyText("text")],
                Returns.Text
            ),
            .. Alike(
                ["string.hmac_sha1", "string.hmac_sha256", "string.hmac_sha512"],
                [AnyText("text"), AnyText("secretKey")],
                Returns.Text
            ),
            new("string.append", [AnyText("text"), AnyText("with")], Returns.Text),
            new("string.prepend", [AnyText("text"), AnyText("by")], Returns.Text),
            .. Alike(
                ["string.contains", "string.starts_with", "string.ends_with", "string.equals_ignore_case"],
                [AnyText("text"), AnyText("value")],
                Returns.Bool
            ),
            .. Alike(["string.empty", "string.whitespace"], [AnyText("text")], Returns.Bool),
            new("string.pluralize", [Whole("number"), AnyText("singular"), AnyText("plural")], Returns.Text),
            .. Alike(
                ["string.remove", "string.remove_first", "string.remove_last"],
                [AnyText("text"), AnyText("remove")],
                Returns.Text
            ),
            new("string.replace", [AnyText("text"), AnyText("match"), AnyText("replace")], Returns.Text),
            new(
                "string.replace_first",
                [AnyText("text"), AnyText("match"), AnyText("replace"), Flag("fromEnd").Optional()],
                Returns.Text
            ),
            .. Alike(
                ["string.slice", "string.slice1"],
                [AnyText("text"), Whole("start"), Whole("length").Optional()],
                Returns.Text
            ),
            new("string.split", [AnyText("text"), AnyText("match")], Returns.Texts),
            .. Alike(["string.to_int", "string.to_long"], [AnyText("text")], Returns.Whole),
            .. Alike(["string.to_float", "string.to_double"], [AnyText("text")], Returns.Number),
            new(
                "string.truncatewords",
                [AnyText("text"), Whole("count"), AnyText("ellipsis").Optional()],
                Returns.Text
            ),
            .. Alike(["string.pad_left", "string.pad_right"], [AnyText("text"), Whole("width")], Returns.Text),
            new(
                "string.index_of",
                [
                    AnyText("text"),
                    AnyText("search"),
                    Whole("startIndex").Optional(),
                    Whole("count").Optional(),
                    AnyText("stringComparison").Optional(),
                ],
                Returns.Whole
            ),
        ];

    private static FunctionSymbol[] Numbers() =>
        [
            .. Alike(["math.abs", "math.ceil", "math.floor"], [Number("value")], Returns.Any),
            new("math.divided_by", [Number("value"), Number("divisor") with { WholenessMatters = true }], Returns.Any),
            .. Alike(
                ["math.minus", "math.modulo", "math.plus", "math.times"],
                [Number("value"), Number("with")],
                Returns.Any
            ),
            new("math.round", [Number("value"), Whole("precision").Optional()], Returns.Number),
            new("math.is_number", [AnyData("value")], Returns.Bool),
            new("math.uuid", [], Returns.Text),
            new("math.random", [Whole("minValue"), Whole("maxValue")], Returns.Whole),
        ];

    private static FunctionSymbol[] Patterns() =>
        [
            .. Alike(["regex.escape", "regex.unescape"], [AnyText("pattern")], Returns.Text),
            .. Alike(
                ["regex.match", "regex.split"],
                [AnyText("text"), AnyText("pattern"), AnyText("options").Optional()],
                Returns.Texts
            ),
            new("regex.matches", [AnyText("text"), AnyText("pattern"), AnyText("options").Optional()], Returns.List),
            new(
                "regex.replace",
                [AnyText("text"), AnyText("pattern"), AnyText("replace"), AnyText("options").Optional()],
                Returns.Text
            ),
        ];

    private static FunctionSymbol[] Times() =>
        [
            .. Alike(["date.now", "date.utc_now"], [], Returns.Date),
            new("date.add_days", [Date("date"), Number("days")], Returns.Date),
            new("date.add_months", [Date("date"), Whole("months")], Returns.Date),
            new("date.add_years", [Date("date"), Whole("years")], Returns.Date),
            new("date.add_hours", [Date("date"), Number("hours")], Returns.Date),
            new("date.add_minutes", [Date("date"), Number("minutes")], Returns.Date),
            new("date.add_seconds", [Date("date"), Number("seconds")], Returns.Date),
            new("date.add_milliseconds", [Date("date"), Number("millis")], Returns.Date),
            new(
                "date.parse",
                [AnyText("text"), AnyText("pattern").Optional(), AnyText("culture").Optional()],
                Returns.Date
            ),
            new(
                "date.parse_to_string",
                [
                    AnyText("text"),
                    DatePattern("output_pattern").Optional(),
                    AnyText("output_culture").Optional(),
                    AnyText("input_pattern").Optional(),
                    AnyText("input_culture").Optional(),
                ],
                Returns.Text
            ),
            new(
                "date.to_string",
                [Date("datetime"), DatePattern("pattern"), AnyText("culture").Optional()],
                Returns.Text
            ),
            .. Alike(
                [
                    "timespan.from_days",
                    "timespan.from_hours",
                    "timespan.from_minutes",
                    "timespan.from_seconds",
                    "timespan.from_milliseconds",
                ],
                [Number("value")],
                Returns.Any
            ),
            new("timespan.parse", [AnyText("text")], Returns.Any),
        ];

    private static Parameter DatePattern(string name) => AnyText(name) with { Inspect = DatePatterns.Inspect };
}
