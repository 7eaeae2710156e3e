using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;
using static PromptGen.Compiler.Dialects.LiquidOperators;
using static PromptGen.Compiler.Dialects.LiquidParameters;
using static PromptGen.Compiler.Functions.Parameter;

namespace PromptGen.Compiler.Dialects;

/// <summary>Liquid's filters. Arithmetic gives <c>any</c>, since only the values say whether its result is whole.</summary>
internal static class LiquidFilters
{
    public const string AllowFalse = "allow_false";

    public static readonly FunctionSymbol Date = Define("date", [Time("date"), AnyText("format")], Returns.Any);
    public static readonly FunctionSymbol Size = Define("size", [Sized("value")], Returns.Whole);
    public static readonly FunctionSymbol First = Define("first", [ItemsOrText("list")], End);
    public static readonly FunctionSymbol Last = Define("last", [ItemsOrText("list")], End);
    public static readonly FunctionSymbol Sum = Define(
        "sum",
        [Items("list"), MemberName("member").Optional()],
        Returns.Any
    );

    /// <summary>Those that choose items by a member's value, or by its truth.</summary>
    public static readonly IReadOnlyList<FunctionSymbol> Searches =
    [
        Search("where", Leaves),
        Search("reject", Leaves),
        Search("find", call => Returns.ItemOf(Leaves(call))),
        Search("find_index", Returns.Any),
        Search("has", Returns.Any),
    ];

    public static readonly FunctionCatalog Catalog = new([
        Date,
        Define("default", [Value("value"), Value("default").Optional(), Value(AllowFalse).Optional()], Returns.Any) with
        {
            Role = FunctionRole.Fallback,
            Direct = new DirectForm.TextDefault(),
        },
        Define("json", [AnyData("value").ByType()], Returns.Text) with
        {
            GivesJson = true,
        },
        CommonFunctions.OutputJson,
        WithMethod("upcase", "LiquidFilters.Upcase"),
        WithMethod("downcase", "LiquidFilters.Downcase"),
        WithMethod("capitalize", "LiquidFilters.Capitalize"),
        WithMethod("strip", "LiquidFilters.Strip"),
        .. OfText(["lstrip", "rstrip", "squish", "raw"]),
        .. OfText([
            "strip_newlines",
            "newline_to_br",
            "strip_html",
            "escape",
            "escape_once",
            "url_encode",
            "url_decode",
        ]),
        .. OfText(["base64_encode", "base64_decode", "base64_url_safe_encode", "base64_url_safe_decode"]),
        WithMethod("append", "PromptText.Concat", Printable("part")),
        .. OfText(["prepend", "remove", "remove_first", "remove_last"], Printable("part")),
        WithMethod("replace", "LiquidFilters.Replace", Printable("old"), Printable("new").Optional()),
        .. OfText(["replace_first"], Printable("old"), Printable("new").Optional()),
        .. OfText(["replace_last"], Printable("old"), Printable("new")),
        .. OfText(["truncate", "truncatewords"], Count("length").Optional(), Printable("ending").Optional()),
        Define("split", [Printable("text"), Printable("separator")], Returns.Texts),
        .. OfNumber(["abs", "ceil", "floor"]),
        .. OfNumber(["plus", "minus", "times", "divided_by", "modulo", "at_least", "at_most"], Amount("other")),
        .. OfNumber(["round"], Count("places").Optional()),
        Size,
        First,
        Last,
        Sum,
        .. Searches,
        Define("join", [Joined("list"), Printable("separator").Optional()], Returns.Text) with
        {
            Direct = new DirectForm.Join(" "),
        },
        Define("slice", [Sliced("value"), Count("start"), Count("length").Optional()], Part),
        Define("reverse", [ItemsOrText("list")], call => call.First.IsText ? PromptType.Any : Leaves(call)),
        Define("concat", [Items("list"), List("more")], Returns.List),
        Define("map", [Items("list"), MemberName("member")], Members),
        Define("compact", [Items("list"), MemberName("member").Optional()], Leaves),
        Define("uniq", [Items("list"), MemberName("member").Optional()], Leaves),
        Define("sort", [Items("list").ByType(), MemberName("member").Optional().ByType()], Leaves),
        Define("sort_natural", [Items("list"), MemberName("member").Optional()], Leaves),
    ]);

    private static IEnumerable<FunctionSymbol> OfText(string[] names, params Parameter[] more) =>
        names.Select(name => Define(name, [Printable("text"), .. more], Returns.Text));

    private static FunctionSymbol WithMethod(string name, string method, params Parameter[] more) =>
        Define(name, [Printable("text"), .. more], Returns.Text) with
        {
            Direct = new DirectForm.OfTexts(method, 1 + more.Length),
        };

    private static IEnumerable<FunctionSymbol> OfNumber(string[] names, params Parameter[] more) =>
        names.Select(name => Define(name, [Amount("number"), .. more], Returns.Any));

    private static FunctionSymbol Search(string name, ResultRule result) =>
        Define(
            name,
            [Items("list"), MemberName("member"), new Parameter("value", ParameterKind.Sought).Optional().ByType()],
            result
        );

    private static PromptType End(CallTypes call) => call.First.IsText ? PromptType.String : Returns.ItemOf(call.First);

    private static PromptType Part(CallTypes call) =>
        call.First switch
        {
            ListType { Item: AnyType } or AnyType => PromptType.Any,
            ListType or InferredType => Returns.Same(call),
            _ => PromptType.String,
        };

    /// <summary>A list of the first argument's items, which filters take out of any lists within it.</summary>
    private static PromptType Leaves(CallTypes call) =>
        call.First is ListType { Item: ListType } ? new ListType(PromptType.Any) : Returns.Items(call);

    private static ListType Members(CallTypes call) =>
        new(call.NamedMember is NullType ? PromptType.Any : call.NamedMember);
}
