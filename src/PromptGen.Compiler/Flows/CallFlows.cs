using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Flows;

/// <summary>What a function does with the text of its arguments.</summary>
internal enum Handling
{
    /// <summary>It may change the first in any way, even so that a tag comes about. It is what is taken of any function that is not listed.</summary>
    Changes,

    /// <summary>It puts them side by side, each as it is.</summary>
    Concatenates,

    /// <summary>It puts the third into the first.</summary>
    Replaces,

    /// <summary>It gives one of them, or a list of them or their items.</summary>
    Selects,

    /// <summary>It gives some of the first one's items.</summary>
    Arranges,

    /// <summary>It gives the member of the first, or of its items, that the second names.</summary>
    LooksUp,

    /// <summary>It packs, pads, cuts or recases them, which makes no tag.</summary>
    Wraps,
}

/// <summary>Sorts the functions of all syntaxes by their <see cref="Handling"/>. Those that share a name handle text alike.</summary>
internal static class CallFlows
{
    private static readonly string[] Prefixes = ["_py_", "_lq_", "_sk_", "_"];

    private static readonly Dictionary<string, Handling> ByName = new (Handling Handling, string Names)[]
    {
        (Handling.Concatenates, "join add operate append prepend concat percent print print_py print_js"),
        (Handling.Replaces, "replace replace_first replace_last"),
        (Handling.Selects, "default if_null contexts true_contexts add_range insert_at tuple array instant"),
        (
            Handling.Arranges,
            "first last reverse limit offset slice remove_at cycle compact uniq unique sort sort_natural min max"
        ),
        (Handling.Arranges, "filter where reject find select selectattr rejectattr items list"),
        (Handling.LooksUp, "member entry entry_js entry_cs map get"),
        (
            Handling.Wraps,
            "record each keys values dictsort json json_js output_json tojson in_json_string escape raw format align pluralize multiply"
        ),
        (
            Handling.Wraps,
            "upcase downcase upper lower capitalize title title_method strip lstrip rstrip trim indent truncate truncatewords pad_left pad_right"
        ),
    }
        .SelectMany(group => group.Names.Split(' ').Select(name => (Name: name, group.Handling)))
        .ToDictionary(pair => pair.Name, pair => pair.Handling);

    public static Handling HandlingOf(BoundCall call)
    {
        var name = NameOf(call.Function);
        var handling = ByName.TryGetValue(name, out var listed) ? listed : Handling.Changes;
        var first = call.Arguments.FirstOrDefault()?.Type;
        return handling switch
        {
            Handling.Concatenates when call.Type is ListType || call.Function == RuntimeFunctions.Append =>
                Handling.Selects,
            Handling.Arranges when first is not ListType => name == "items" ? Handling.Wraps : Handling.Changes,
            _ => handling,
        };
    }

    /// <summary>Whether the text of an argument may be in the result.</summary>
    public static bool Carries(Handling handling, int argument) =>
        handling switch
        {
            Handling.Arranges => argument == 0,
            Handling.LooksUp or Handling.Replaces => argument != 1,
            _ => true,
        };

    /// <summary>Whether an argument is put among the first one's own text, at places that this text decides.</summary>
    public static bool Scatters(BoundCall call, int argument) =>
        argument > 0 && (HandlingOf(call) == Handling.Replaces || NameOf(call.Function) == "join");

    /// <summary>Whether it may give another result each time. Liquid's <c>date</c> reads the clock for the text "now" or "today".</summary>
    public static bool ReadsClock(BoundCall call) =>
        call.Function.RuntimeName is "date.now" or "date.utc_now" or "math.random" or "math.uuid"
        || (NameOf(call.Function) == "date" && call.Arguments is [{ Type.IsDate: false } time, ..] && MayBeNow(time));

    private static bool MayBeNow(BoundExpression time) =>
        time is not BoundLiteral literal || (literal.Value as string)?.ToLowerInvariant() is "now" or "today";

    private static string NameOf(FunctionSymbol function)
    {
        var name = function.RuntimeName;
        var prefix = Array.Find(Prefixes, start => name.StartsWith(start, StringComparison.Ordinal));
        return name.StartsWith("regex.", StringComparison.Ordinal) || name == "html.strip"
            ? name
            : name.Substring(prefix?.Length ?? name.IndexOf('.') + 1);
    }
}
