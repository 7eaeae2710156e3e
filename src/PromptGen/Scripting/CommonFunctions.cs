using System.Collections;
using System.Text.Json;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Scripting;

/// <summary>The functions that belong to no one syntax, by the names that generated code calls, and compiled templates after <c>_</c>.</summary>
internal static class CommonFunctions
{
    private static readonly string[] EntryNames = ["key", "value"];

    public static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["json"] = a => PromptText.Json(a[0], a.Number(1)),
        ["in_json_string"] = a => PromptText.InJsonString(a.Text(0)),
        ["join"] = a => PromptText.Join(a[0], a.Text(1)),
        ["size"] = a => ValueRules.Size(a[0]),
        ["upcase"] = a => a.TextOrNull(0)?.ToUpperInvariant(),
        ["downcase"] = a => a.TextOrNull(0)?.ToLowerInvariant(),
        ["strip"] = a => a.TextOrNull(0)?.Trim(),
        ["truncate"] = a => PromptText.Truncate(a.Text(0), a.Number(1), a.Count > 2 ? a.Text(2) : "..."),
        ["format"] = a => PromptText.Format(a[0], a.Text(1), a.TextOrNull(2), a.TextOrNull(3)),
        ["align"] = a => PromptText.Align(a.Text(0), a.Number(1)),
        ["default"] = a => a[0] is null or "" ? a[1] : a[0],
        ["if_null"] = a => a[0] ?? a[1],
        ["keys"] = a => ValueRules.Sequence(a[0] as RecordValue),
        ["values"] = a => MembersOf(a[0]).Select(member => member.Value).ToList(),
        ["has_key"] = a =>
            a[0] is RecordValue record
            && ValueMembers.TryGetEntry(record, a[1], out var value)
            && (value is not null || !record.OmitsNulls),
        ["has_value"] = a => ValueMembers.TryGetEntry(a[0] as RecordValue, a[1], out var value) && value is not null,
        ["from_json"] = a => JsonValues.From(JsonElement.Parse(a.Text(0))),

        ["print"] = a => a.Text(0),
        ["print_js"] = a => ValuePrinter.JavaScript(a[0]),
        ["print_py"] = a => PythonPrinter.Print(a[0]),
        ["true_js"] = a => a[0] is RecordValue || a.Flag(0),
        ["opens_js"] = a => a[0] is IEnumerable and not string ? a.Flag(0) : a[0] is not (null or false),
        ["true_or_zero_js"] = a =>
            a[0] is RecordValue || a.Flag(0) || (ValueRules.IsNumber(a[0]) && ValueRules.ToDouble(a[0]) == 0),
        ["json_js"] = a => PromptText.JavaScriptJson(a[0], a.Number(1)),
        ["duration"] = a => DateArithmetic.AsDuration(a[0]),
        ["is_list"] = a => a[0] is IEnumerable and not string,
        ["append"] = a =>
        {
            a.List(0).Add(a[1]);
            return a[0];
        },
        ["new_list"] = _ => new List<object?>(),
        ["same"] = a => ValueRules.AreEqual(a[0], a[1]),
        ["equal"] = a => ScalarOperators.AreEqual(a[0], a[1]),
        ["instant"] = a => a[0] is DateValue date ? date.Instant : a[0],
        ["member"] = a => ValueMembers.TryGetItem(a[0], a[1], out var value) ? value : Missing(a),
        ["entry"] = a => ValueMembers.TryGetEntry(a[0], a[1], out var value) ? value : Missing(a),
        ["entry_cs"] = a => ValueMembers.TryGetProperty(a[0], a[1], out var value) ? value : Missing(a),
        ["entry_js"] = a =>
            !CountsFromTheEnd(a) && ValueMembers.TryGetEntry(a[0], a[1], out var value) ? value : Missing(a),
        ["record"] = a => Record(a.List(0), a.List(1), omitNulls: a.Flag(2)),
        ["items"] = a =>
            a[0] is RecordValue record ? Entries(record)
            : a[0] is string ? throw new TemplateFaultException("a text is used where a list is needed")
            : a.List(0),
        ["each"] = a =>
            a[0] is RecordValue record ? Entries(record)
            : a[0] is IEnumerable and not string ? a.List(0).Select((item, index) => Entry(index, item)).ToList()
            : [],
        ["contexts"] = a =>
            a[0] is IEnumerable and not string ? a.List(0)
            : a[0] is null or false ? []
            : new List<object?> { a[0] },

        ["true_contexts"] = a =>
            a[0] is IEnumerable and not string ? a.List(0)
            : a.Flag(0) ? [a[0]]
            : [],
    };

    /// <summary>What a lookup gives for a member that is not there: null, unless it has a path to name in its fault.</summary>
    private static object? Missing(Arguments a) =>
        a[2] is null ? null : throw ValueMembers.Missing(a[0], a.Text(1), a.Text(2));

    private static bool CountsFromTheEnd(Arguments a) =>
        a[0] is IEnumerable && a.Text(1).StartsWith("-", StringComparison.Ordinal);

    private static IEnumerable<KeyValuePair<string, object?>> MembersOf(object? value) =>
        (value as RecordValue)?.Members ?? [];

    private static RecordValue Record(List<object?> names, List<object?> values, bool omitNulls) =>
        new(names.Select(ValuePrinter.Print).ToArray(), index => values[index])
        {
            IsMap = true,
            OmitsNulls = omitNulls,
        };

    private static List<object?> Entries(RecordValue record) =>
        record.Entries.Select(entry => Entry(entry.Key, entry.Value)).ToList();

    private static object? Entry(object? key, object? value) =>
        new RecordValue(EntryNames, index => index == 0 ? key : value);
}
